include "cspc_predicates.mzn";

predicate fzn_if_then_else_var_bool(array[int] of var bool: c, array[int] of var bool: x, var bool: y) =
    cspc_if_bool(c, x, y);
