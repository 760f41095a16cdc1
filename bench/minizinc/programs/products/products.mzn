% A mix of at most eight products, each with a least batch and a fixed cost.
include "../draw.mzn";

array[1..25] of var 0..500: made;
constraint forall(k in 1..10)(sum(i in 1..25)(draw(1, k, i, 0..30) * made[i]) <= draw(2, k, 20000..40000));
constraint forall(i in 1..25)(made[i] = 0 \/ made[i] >= 100);
constraint sum(i in 1..25)(made[i] > 0) <= 8;
solve maximize sum(i in 1..25)(draw(3, i, 20..90) * made[i] - draw(4, i, 500..3000) * (made[i] > 0));
