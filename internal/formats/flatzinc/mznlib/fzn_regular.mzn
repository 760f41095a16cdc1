include "cspc_predicates.mzn";

predicate fzn_regular(array[int] of var int: x, int: states, int: values, array[int, int] of int: next,
    int: first, set of int: last) =
    cspc_regular(x, [[q, v, next[q, v]][k] | q in 1..states, v in 1..values where next[q, v] != 0, k in 1..3], first, last);
