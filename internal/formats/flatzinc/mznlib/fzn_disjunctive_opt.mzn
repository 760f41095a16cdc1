include "cspc_predicates.mzn";

predicate fzn_disjunctive_opt(array[int] of var opt int: s, array[int] of var int: d) =
    forall(span in d)(span >= 0) /\
    cspc_no_overlap([deopt(start) | start in s], d, [occurs(start) | start in s]);
