% Which generators run in each hour. One that starts runs for four hours.
include "../draw.mzn";

array[1..12] of int: most = [draw(1, g, 80..400) | g in 1..12];
array[1..24] of int: demand = [sum(most) * (24 - abs(t - 14)) div 30 + draw(2, t, 0..60) | t in 1..24];
array[1..12, 1..24] of var 0..400: power;
array[1..12, 0..24] of var bool: on;
predicate starts(int: g, int: t) = on[g, t] /\ not on[g, t - 1];
constraint forall(g in 1..12, t in 1..24)(if on[g, t] then power[g, t] in most[g] div 3..most[g] else power[g, t] = 0 endif);
constraint forall(t in 1..24)(sum(power[.., t]) = demand[t] /\ sum(g in 1..12)(most[g] * on[g, t]) >= demand[t] * 11 div 10);
constraint forall(g in 1..12, t in 1..24, later in t + 1..min(t + 3, 24))(starts(g, t) -> on[g, later]);
solve minimize sum(g in 1..12, t in 1..24)(
  draw(3, g, 10..30) * power[g, t] + draw(4, g, 300..900) * on[g, t] + draw(5, g, 500..4000) * starts(g, t)
);
