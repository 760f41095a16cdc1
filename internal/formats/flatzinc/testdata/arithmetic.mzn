% Partial functions and conditionals.
include "globals.mzn";
array[-1..1] of int: price = array1d(-1..1, [4, -2, 7]);
var -3..3: x;
var -2..2: y;
var -9..9: z;
var bool: b;
constraint x div y + x mod 2 > 0 \/ price[x] < y;
constraint z = if x > y then pow(y, 2) elseif b then abs(x * y) else min([x, y, 0]) endif;
constraint if y = 1 then b else b xor z > 2 endif;
