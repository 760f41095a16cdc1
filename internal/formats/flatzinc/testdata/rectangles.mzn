% Rectangles, one of which may have no width.
include "globals.mzn";
array[1..3] of var 0..2: x;
array[1..3] of var 0..1: y;
var 0..2: width;
constraint diffn(x, y, [2, 1, width], [1, 2, 1]);
