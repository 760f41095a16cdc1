% Tasks whose lengths may be 0.
include "globals.mzn";
array[1..3] of var 0..2: start;
array[1..3] of var 0..2: span;
var 0..1: need;
constraint disjunctive(start[1..2], span[1..2]) /\ disjunctive_strict(start[2..3], span[2..3]);
constraint cumulative(start, span, [2, need, 1], 2);
