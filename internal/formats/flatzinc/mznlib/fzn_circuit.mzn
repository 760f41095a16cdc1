include "cspc_predicates.mzn";

predicate fzn_circuit(array[int] of var int: x) =
    length(x) != 1 /\ cspc_circuit(x, cspc_first(x));
