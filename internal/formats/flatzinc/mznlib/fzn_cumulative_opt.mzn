include "cspc_predicates.mzn";

predicate fzn_cumulative_opt(array[int] of var opt int: s, array[int] of var int: d, array[int] of var int: need, var int: capacity) =
    cspc_cumulative([deopt(start) | start in s], d, [occurs(start) | start in s], need, capacity);
