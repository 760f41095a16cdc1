% Weighted set covering.
include "../draw.mzn";

array[1..2000] of var bool: taken;
constraint forall(row in 1..300)(exists(k in 1..80)(taken[draw(1, row, k, 1..2000)]));
solve minimize sum(j in 1..2000)(draw(2, j, 1..100) * taken[j]);
