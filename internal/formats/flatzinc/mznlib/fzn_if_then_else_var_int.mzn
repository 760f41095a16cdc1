include "cspc_predicates.mzn";

predicate fzn_if_then_else_var_int(array[int] of var bool: c, array[int] of var int: x, var int: y) =
    cspc_if_int(c, x, y);
