% How many start each kind of shift at each hour of a week. The longer two have a break.
include "../draw.mzn";

array[1..3] of set of int: hours = [0..3, 0..3 union 5..7, 0..3 union 5..10];
array[0..167, 1..3] of var 0..20: starting;
constraint forall(h in 0..167)(
  sum(k in 1..3, t in hours[k])(starting[(h + 168 - t) mod 168, k]) >= 20 - abs(h mod 24 - 12) + draw(1, h, 0..4)
);
solve minimize sum(h in 0..167, k in 1..3)([53, 90, 131][k] * starting[h, k]);
