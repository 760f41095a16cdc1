include "cspc_predicates.mzn";

predicate fzn_cumulative(array[int] of var int: s, array[int] of var int: d, array[int] of var int: need, var int: capacity) =
    cspc_cumulative(s, d, cspc_always(s), need, capacity);
