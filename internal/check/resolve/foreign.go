package resolve

import "strings"

// foreignHelp says how to write what another tool calls so, where the arguments differ too. It is empty for any other name.
// The tools' spellings differ in case and underscores, and CP-SAT's start with "Add" or "New".
func foreignHelp(function string) string {
	plain := strings.ToLower(strings.ReplaceAll(function, "_", ""))
	switch strings.TrimPrefix(strings.TrimPrefix(plain, "add"), "new") {
	case "disjunctive", "disjunctivestrict", "nooverlap", "unary", "serialized":
		return "write `no_overlap((start[t], length[t]) for t in Task)`"
	case "intervalvar", "optionalintervalvar", "fixedsizeintervalvar", "interval":
		return "a task is a tuple, and a `where` makes it optional: `no_overlap((start[t], length[t]) for t in Task where used[t])`"
	case "cumulative", "cumulatives", "cumul", "pulse":
		return "write `cumulative((start[t], length[t], need[t]) for t in Task) <= capacity`"
	case "circuit", "hamiltonian", "hamiltoniancircuit":
		return "write `circuit(next)`, where `next[t]` is what follows t; `subcircuit(next)` may leave some out"
	case "subcircuit":
		return "write `subcircuit(next)`, where `next[t]` is what follows t, or t itself if it is left out"
	case "automaton", "regular", "regularnfa", "dfa":
		return "write `regular(items, moves, first, last)`, where `moves` is a table of (state, value, state)"
	case "nvalue", "nvalues", "countdistinct", "nunique":
		return "write `count_distinct(x)` for the number of different values"
	case "alldifferent":
		return "write `alldifferent(x)`"
	case "alldifferentexcept0", "alldifferentexcept", "alldiffexcept0":
		return "write `alldifferent(v for v in x where v != 0)`"
	case "lex", "lexless", "lexlesseq", "lexgreater", "lexgreatereq":
		return "lists compare as words do in a dictionary: write `xs < ys` or `xs <= ys`"
	case "soft", "assertsoft", "softconstraint":
		return "for what should hold but may not, write the statement `prefer x < y penalty 10`"
	case "onlyenforceif":
		return "write `c implies a`, or give the loop a `where c`"
	case "mod", "rem", "modulo", "moduloequality":
		return "write `a % b` for the remainder"
	case "div", "divisionequality":
		return "write `a / b`, which of integers rounds toward zero"
	}
	return ""
}
