% Transport from 30 stores to 60 shops.
include "../draw.mzn";

array[1..60] of int: demand = [draw(1, j, 10..90) | j in 1..60];
array[1..30, 1..60] of var 0..100: sent;
constraint forall(i in 1..30)(sum(sent[i, ..]) <= sum(demand) * 11 div 300 + draw(2, i, 0..10));
constraint forall(j in 1..60)(sum(sent[.., j]) = demand[j]);
solve minimize sum(i in 1..30, j in 1..60)(draw(3, i, j, 1..50) * sent[i, j]);
