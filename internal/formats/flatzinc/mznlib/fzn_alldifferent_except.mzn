include "cspc_predicates.mzn";

predicate fzn_alldifferent_except(array[int] of var int: x, set of int: exempt) =
    cspc_alldifferent_except(x, exempt);
