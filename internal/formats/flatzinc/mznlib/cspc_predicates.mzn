% The predicates that cspc reads beside FlatZinc's own.

% No two items are equal, unless their value is exempt.
predicate cspc_alldifferent_except(array[int] of var int: x, set of int: exempt);
predicate cspc_alldifferent_except_reif(array[int] of var int: x, set of int: exempt, var bool: holds);

% f and g, whose indices start as given, are inverse permutations.
predicate cspc_inverse(array[int] of var int: f, int: first_of_f, array[int] of var int: g, int: first_of_g);
predicate cspc_inverse_reif(array[int] of var int: f, int: first_of_f, array[int] of var int: g, int: first_of_g, var bool: holds);

% x is one of the rows, which follow each other in cells.
predicate cspc_table(array[int] of var int: x, array[int] of int: cells);
predicate cspc_table_reif(array[int] of var int: x, array[int] of int: cells, var bool: holds);

% The automaton accepts x. Each three of moves are a state, a value and a next state.
predicate cspc_regular(array[int] of var int: x, array[int] of int: moves, int: first, set of int: last);
predicate cspc_regular_reif(array[int] of var int: x, array[int] of int: moves, int: first, set of int: last, var bool: holds);

% x comes before y in a dictionary or, if strict is 0, equals it.
predicate cspc_lex(array[int] of var int: x, array[int] of var int: y, int: strict);
predicate cspc_lex_reif(array[int] of var int: x, array[int] of var int: y, int: strict, var bool: holds);

% The successors of the nodes, which are numbered from first, form one cycle.
predicate cspc_circuit(array[int] of var int: next, int: first);
predicate cspc_circuit_reif(array[int] of var int: next, int: first, var bool: holds);

% Those that are not loops form at most one cycle.
predicate cspc_subcircuit(array[int] of var int: next, int: first);
predicate cspc_subcircuit_reif(array[int] of var int: next, int: first, var bool: holds);

% No moment lies in two tasks that are present. A task of length 0 covers none.
predicate cspc_no_overlap(array[int] of var int: start, array[int] of var int: span, array[int] of var bool: present);
predicate cspc_no_overlap_reif(array[int] of var int: start, array[int] of var int: span, array[int] of var bool: present, var bool: holds);

% The tasks that are present never need more than the capacity.
predicate cspc_cumulative(array[int] of var int: start, array[int] of var int: span, array[int] of var bool: present,
    array[int] of var int: need, var int: capacity);
predicate cspc_cumulative_reif(array[int] of var int: start, array[int] of var int: span, array[int] of var bool: present,
    array[int] of var int: need, var int: capacity, var bool: holds);

% The result is the value of the first condition that holds. The last condition must be true.
predicate cspc_if_int(array[int] of var bool: conditions, array[int] of var int: values, var int: result);
predicate cspc_if_bool(array[int] of var bool: conditions, array[int] of var bool: values, var bool: result);

function int: cspc_first(array[int] of var int: x) = if length(x) = 0 then 1 else min(index_set(x)) endif;

function array[int] of bool: cspc_always(array[int] of var int: x) = [true | i in index_set(x)];

% Of two tasks, one ends before the other starts, even if either has length 0.
predicate cspc_apart(var int: s1, var int: d1, var int: s2, var int: d2) = s1 + d1 <= s2 \/ s2 + d2 <= s1;
