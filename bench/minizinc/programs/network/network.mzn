% A network with a fixed charge for each arc, from three sources. The first 30 arcs are a ring.
include "../draw.mzn";

array[1..190] of int: tail = [if a <= 30 then a else draw(1, a, 1..30) endif | a in 1..190];
array[1..190] of int: head = [(tail[a] + if a <= 30 then 0 else draw(2, a, 0..28) endif) mod 30 + 1 | a in 1..190];
array[1..190] of var 0..200: flow;
array[1..190] of var bool: built;
function var int: inflow(int: v) = sum(a in 1..190 where head[a] = v)(flow[a]) - sum(a in 1..190 where tail[a] = v)(flow[a]);
constraint forall(a in 1..190)(flow[a] <= 200 * built[a]);
constraint forall(v in 1..3)(inflow(v) >= -200);
constraint forall(v in 4..30)(inflow(v) = draw(3, v, 0..30));
solve minimize sum(a in 1..190)(draw(4, a, 1..8) * flow[a] + draw(5, a, 100..500) * built[a]);
