% Eight of 80 towns to serve the others.
include "../draw.mzn";

array[1..80] of var 1..80: server;
array[1..80] of var bool: open;
constraint forall(t in 1..80)(open[server[t]]);
constraint sum(open) = 8;
solve minimize sum(t in 1..80)([apart(t, s) | s in 1..80][server[t]]);
