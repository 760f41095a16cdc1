% A made-up project: tasks share a crew, and three of them a crane.
include "globals.mzn";
array[1..6] of int: span = [3, 2, 4, 1, 2, 3];
array[1..6] of var 0..15: start;
var 2..4: crew;
constraint cumulative(start, span, [2, 1, 2, 1, 2, 1], crew);
constraint disjunctive(start[1..3], span[1..3]);
constraint start[1] + span[1] <= start[5] /\ start[4] + span[4] <= start[6];
solve :: seq_search([int_search(start, smallest, indomain_min), int_search([crew], input_order, indomain_split)])
    :: warm_start(start, [0, 3, 5, 0, 9, 11])
    minimize max(i in 1..6)(start[i] + span[i]) + 2 * crew;
