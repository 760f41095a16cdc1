% Fourteen stations, to be near the most people.
include "../draw.mzn";

array[1..100] of var bool: open;
constraint sum(open) <= 14;
solve maximize sum(c in 101..500)(draw(1, c, 1..100) * exists(s in 1..100 where apart(c, s) <= 14)(open[s]));
