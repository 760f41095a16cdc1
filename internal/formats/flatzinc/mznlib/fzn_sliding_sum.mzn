% A sum for each window suits clause learning and local search. Wide windows would make that too large, and get running totals.
predicate fzn_sliding_sum(int: low, int: up, int: width, array[int] of var int: x) =
    let { array[int] of var int: items = array1d(x); set of int: firsts = 1..length(items) - width + 1 } in
    if width <= 50 then
        forall(first in firsts)(
            sum(i in first..first + width - 1)(items[i]) >= low /\ sum(i in first..first + width - 1)(items[i]) <= up)
    else
        let { array[0..length(items)] of var int: total } in
        total[0] = 0 /\ forall(i in index_set(items))(total[i] = total[i - 1] + items[i]) /\
        forall(first in firsts)(total[first + width - 1] - total[first - 1] in low..up)
    endif;
