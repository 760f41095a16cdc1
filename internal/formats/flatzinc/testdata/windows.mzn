% Sums over narrow and wide windows, of an array that does not start at 1.
include "globals.mzn";
array[0..54] of var -1..1: x;
constraint forall(i in 3..51)(x[i] = 0);
constraint sliding_sum(-1, 1, 3, x) /\ sliding_sum(0, 1, 52, x);
