% Students in groups of six to eight, by five ranked choices among projects of which some are popular.
include "../draw.mzn";

function int: regret(int: s, int: p) =
  min([20] ++ [k * k | k in 0..4 where draw(1, s, k, if draw(2, s, 1..5) <= 2 then 1..30 else 1..14 endif) = p]);
array[1..150] of var 1..30: project;
constraint forall(p in 1..30)(let { var int: size = sum(s in 1..150)(project[s] = p) } in size = 0 \/ size >= 6 /\ size <= 8);
solve minimize sum(s in 1..150)([regret(s, p) | p in 1..30][project[s]]);
