include "cspc_predicates.mzn";

predicate fzn_circuit_reif(array[int] of var int: x, var bool: holds) =
    holds <-> (length(x) != 1 /\ cspc_circuit(x, cspc_first(x)));
