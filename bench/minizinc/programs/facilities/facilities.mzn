% Facilities of limited capacity, and one source for each customer.
include "../draw.mzn";

array[1..60] of int: demand = [draw(1, c, 5..35) | c in 1..60];
array[1..60] of var 1..20: source;
array[1..20] of var bool: open;
constraint forall(c in 1..60)(open[source[c]]);
constraint forall(f in 1..20)(sum(c in 1..60)(demand[c] * (source[c] = f)) <= draw(2, f, 120..260) * open[f]);
solve minimize sum(c in 1..60)([apart(f, 20 + c) * demand[c] div 10 | f in 1..20][source[c]]) + sum(f in 1..20)(draw(3, f, 300..700) * open[f]);
