% Set variables, which MiniZinc turns into truth values.
include "globals.mzn";
var set of 1..4: a;
var set of 2..5: b;
var 1..5: captain;
constraint card(a) = 2 /\ card(a intersect b) = 1 /\ captain in b diff a;
