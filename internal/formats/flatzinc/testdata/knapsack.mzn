% A made-up knapsack, with each kind of advice.
include "globals.mzn";
array[1..8] of var 0..3: taken;
constraint sum(i in 1..8)([12, 7, 11, 8, 9, 6, 14, 5][i] * taken[i]) <= 61;
constraint global_cardinality(taken, [3], [1]);
solve :: seq_search([
    int_search(taken[1..2], anti_first_fail, indomain_median), int_search(taken[3..4], largest, indomain_random),
    int_search(taken[5..6], dom_w_deg, indomain_reverse_split), int_search(taken[7..8], first_fail, indomain_max)])
    maximize sum(i in 1..8)([24, 13, 23, 15, 16, 11, 27, 8][i] * taken[i]);
