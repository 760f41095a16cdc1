include "cspc_predicates.mzn";

predicate fzn_cumulative_reif(array[int] of var int: s, array[int] of var int: d, array[int] of var int: need, var int: capacity, var bool: holds) =
    holds <-> (cspc_cumulative(s, d, cspc_always(s), need, capacity));
