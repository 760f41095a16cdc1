% Bin packing, with bins of several sizes and prices.
include "../draw.mzn";

array[1..60, 1..26] of var bool: packed;
array[1..26] of var bool: used;
constraint forall(i in 1..60)(sum(packed[i, ..]) = 1);
constraint forall(b in 1..26)(sum(i in 1..60)(draw(1, i, 20..60) * packed[i, b]) <= [100, 120, 150][draw(2, b, 1..3)] * used[b]);
solve minimize sum(b in 1..26)(draw(3, b, 90..160) * used[b]);
