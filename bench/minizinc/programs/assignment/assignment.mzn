% Generalised assignment of jobs to agents with limited time.
include "../draw.mzn";

array[1..10, 1..100] of int: time = array2d(1..10, 1..100, [draw(1, i, 5..25) | i in 1..1000]);
array[1..100] of var 1..10: agent;
constraint forall(a in 1..10)(sum(j in 1..100)(time[a, j] * (agent[j] = a)) <= sum(time[a, ..]) * 8 div 100);
solve minimize sum(j in 1..100)([draw(2, a, j, 10..50) | a in 1..10][agent[j]]);
