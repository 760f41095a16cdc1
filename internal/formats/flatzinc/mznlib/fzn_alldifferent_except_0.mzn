include "cspc_predicates.mzn";

predicate fzn_alldifferent_except_0(array[int] of var int: x) =
    cspc_alldifferent_except(x, {0});
