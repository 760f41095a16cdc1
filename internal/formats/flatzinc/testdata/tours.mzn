% Circuits and inverses whose indices do not start at 1.
include "globals.mzn";
array[0..3] of var -1..4: next;
array[0..3] of var 0..3: previous;
array[2..5] of var 2..5: detour;
constraint circuit(next) /\ inverse(next, previous) /\ subcircuit(detour);
