include "cspc_predicates.mzn";

predicate fzn_lex_less_bool_reif(array[int] of var bool: x, array[int] of var bool: y, var bool: holds) =
    holds <-> (cspc_lex(x, y, 1));
