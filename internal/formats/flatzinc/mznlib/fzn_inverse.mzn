include "cspc_predicates.mzn";

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: g) =
    cspc_inverse(f, cspc_first(f), g, cspc_first(g));
