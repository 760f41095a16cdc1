include "cspc_predicates.mzn";

predicate fzn_subcircuit_reif(array[int] of var int: x, var bool: holds) =
    holds <-> (cspc_subcircuit(x, cspc_first(x)));
