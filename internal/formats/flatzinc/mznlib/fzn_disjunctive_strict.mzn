include "cspc_predicates.mzn";

predicate fzn_disjunctive_strict(array[int] of var int: s, array[int] of var int: d) =
    forall(span in d)(span >= 0) /\
    cspc_no_overlap(s, d, cspc_always(s)) /\
    forall(i, j in index_set(s) where i < j /\ min(lb(d[i]), lb(d[j])) <= 0)(
        cspc_apart(s[i], d[i], s[j], d[j]));
