include "cspc_predicates.mzn";

predicate fzn_lex_less_bool(array[int] of var bool: x, array[int] of var bool: y) =
    cspc_lex(x, y, 1);
