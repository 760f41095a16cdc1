include "cspc_predicates.mzn";

predicate fzn_disjunctive_strict_opt(array[int] of var opt int: s, array[int] of var int: d) =
    forall(span in d)(span >= 0) /\
    cspc_no_overlap([deopt(start) | start in s], d, [occurs(start) | start in s]) /\
    forall(i, j in index_set(s) where i < j /\ min(lb(d[i]), lb(d[j])) <= 0)(
        absent(s[i]) \/ absent(s[j]) \/ cspc_apart(deopt(s[i]), d[i], deopt(s[j]), d[j]));
