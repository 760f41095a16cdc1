% A knapsack with five kinds of weight.
include "../draw.mzn";

array[1..5, 1..70] of int: weight = array2d(1..5, 1..70, [draw(1, i, 1..1000) | i in 1..350]);
array[1..70] of var bool: taken;
constraint forall(k in 1..5)(sum(j in 1..70)(weight[k, j] * taken[j]) <= sum(weight[k, ..]) div 4);
solve maximize sum(j in 1..70)((sum(weight[.., j]) div 5 + draw(2, j, 0..500)) * taken[j]);
