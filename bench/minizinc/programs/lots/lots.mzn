% Lot sizing of eight items on one line, with costs for stock and for setting up.
include "../draw.mzn";

array[1..8, 1..12] of var 0..800: made;
array[1..8, 0..12] of var 0..1500: stock;
constraint forall(i in 1..8)(stock[i, 0] = 0);
constraint forall(i in 1..8, t in 1..12)(stock[i, t] = stock[i, t - 1] + made[i, t] - draw(1, i, t, 20..120) * (draw(2, i, t, 0..2) > 0));
constraint forall(t in 1..12)(sum(made[.., t]) <= 800);
solve minimize sum(i in 1..8, t in 1..12)(draw(3, i, 1..5) * stock[i, t] + draw(4, i, 200..800) * (made[i, t] > 0));
