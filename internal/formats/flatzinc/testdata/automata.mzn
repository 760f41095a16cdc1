% Three forms of automaton.
include "globals.mzn";
array[0..5] of var 0..3: x;
constraint regular(x, 3, 3, [| 1, 2, 1 | 1, 3, 0 | 1, 0, 3 |], 1, {1, 2});
constraint regular_nfa(x, 2, 3, [| {1}, {1, 2}, {1} | {}, {}, {} |], 1, {2});
constraint regular(x, 2, 1..3, [| 1, 2, 1 | 1, 2, 0 |], 1, 1..2);
