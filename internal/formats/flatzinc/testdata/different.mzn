% Items that differ, or are counted.
include "globals.mzn";
array[1..4] of var 0..3: x;
var 1..4: kinds;
var bool: apart;
constraint alldifferent_except_0(x[1..3]) /\ alldifferent_except(x[2..4], {0, 2});
constraint kinds = nvalue(x) /\ apart = all_different([x[1], x[2] + 1, x[4]]);
