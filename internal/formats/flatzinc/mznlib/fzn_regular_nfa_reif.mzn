include "cspc_predicates.mzn";

predicate fzn_regular_nfa_reif(array[int] of var int: x, int: states, int: values, array[int, int] of set of int: next,
    int: first, set of int: last, var bool: holds) =
    holds <-> (cspc_regular(x, [[q, v, to][k] | q in 1..states, v in 1..values, to in next[q, v], k in 1..3], first, last));
