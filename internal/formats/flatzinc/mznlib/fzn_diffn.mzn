include "cspc_predicates.mzn";

% The rectangles that cross any line fit side by side on it. That follows from the pairs, but prunes more.
predicate cspc_fit_across(array[int] of var int: x, array[int] of var int: dx, array[int] of var int: y, array[int] of var int: dy) =
    let { int: room = max(i in index_set(y))(ub(y[i]) + ub(dy[i])) - lb_array(y) } in
    cspc_cumulative(x, dx, cspc_always(x), dy, room);

predicate fzn_diffn(array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx, array[int] of var int: dy) =
    forall(i, j in index_set(x) where i < j)(
        cspc_apart(x[i], dx[i], x[j], dx[j]) \/ cspc_apart(y[i], dy[i], y[j], dy[j])) /\
    if length(x) > 2 /\ forall(v in array1d(x) ++ array1d(y) ++ array1d(dx) ++ array1d(dy))(has_bounds(v)) then
        if lb_array(dx) >= 0 /\ lb_array(dy) >= 0 then cspc_fit_across(x, dx, y, dy) /\ cspc_fit_across(y, dy, x, dx) endif
    endif;
