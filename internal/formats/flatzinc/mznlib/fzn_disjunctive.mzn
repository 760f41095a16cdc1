include "cspc_predicates.mzn";

predicate fzn_disjunctive(array[int] of var int: s, array[int] of var int: d) =
    forall(span in d)(span >= 0) /\
    cspc_no_overlap(s, d, cspc_always(s));
