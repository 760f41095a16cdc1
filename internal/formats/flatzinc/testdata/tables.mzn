% Tables and dictionary order, plain and reified.
include "globals.mzn";
array[1..3] of var 0..2: x;
array[1..2] of var bool: b;
var bool: listed;
var bool: before;
constraint table(b, [| true, false | false, false | true, true |]);
constraint listed = table(x[1..2], [| 0, 1 | 2, 2 | 1, 5 |]);
constraint before = lex_less(x[1..2], x[2..3]);
constraint lex_lesseq([x[3]], x[1..2]) /\ lex_less([x[2], x[3]], [2, 1, x[1]]) /\ lex_lesseq(b, [b[2], true]);
