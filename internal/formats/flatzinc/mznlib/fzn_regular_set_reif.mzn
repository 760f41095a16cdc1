include "cspc_predicates.mzn";

predicate fzn_regular_set_reif(array[int] of var int: x, int: states, set of int: values, array[int, int] of int: next,
    int: first, set of int: last, var bool: holds) =
    holds <-> (cspc_regular(x, [[q, v, next[q, v]][k] | q in 1..states, v in values where next[q, v] != 0, k in 1..3], first, last));
