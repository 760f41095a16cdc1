% Tasks that may not take place.
include "globals.mzn";
array[1..3] of var opt 0..2: start;
var 0..2: span;
constraint disjunctive([start[1], start[2]], [2, span]) /\ disjunctive_strict([start[2], start[3]], [span, 2]);
constraint cumulative(start, [2, 1, 2], [2, 1, 1], 2);
