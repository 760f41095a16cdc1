% Jobs on unrelated machines, to end soonest.
include "../draw.mzn";

array[1..60] of var 1..8: machine;
solve minimize max(m in 1..8)(sum(j in 1..60)(draw(1, j, m, 10..100) * (machine[j] = m)));
