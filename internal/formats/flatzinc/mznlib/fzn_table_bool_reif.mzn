include "cspc_predicates.mzn";

predicate fzn_table_bool_reif(array[int] of var bool: x, array[int, int] of bool: rows, var bool: holds) =
    holds <-> (if length(x) = 0 then card(index_set_1of2(rows)) > 0 else cspc_table(x, array1d(rows)) endif);
