include "cspc_predicates.mzn";

predicate fzn_if_then_else_int(array[int] of var bool: c, array[int] of int: x, var int: y) =
    cspc_if_int(c, x, y);
