% The winners of an auction of bundles of goods.
include "../draw.mzn";

array[1..500] of set of int: bundle = [{draw(1, b, k, 1..80) | k in 1..draw(2, b, 2..6)} | b in 1..500];
array[1..500] of var bool: wins;
constraint forall(g in 1..80)(sum(b in 1..500 where g in bundle[b])(wins[b]) <= 1);
solve maximize sum(b in 1..500)(sum(g in bundle[b])(draw(3, b, g, 50..150)) * wins[b]);
