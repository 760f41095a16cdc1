package flatzinc

import "github.com/cspc-lang/cspc/internal/ground"

// globals are the predicates that the solver library declares.
func globals() map[string]*predicate {
	return map[string]*predicate{
		"fzn_all_different_int":    {signature: "I", relation: ofArray((*ground.Builder).AllDifferent)},
		"cspc_alldifferent_except": {signature: "Is", relation: (*reader).allDifferentExcept},
		"cspc_inverse":             {signature: "IcIc", relation: (*reader).inverse},
		"cspc_table":               {signature: "IC", relation: (*reader).table},
		"cspc_regular":             {signature: "ICcs", relation: (*reader).regular},
		"cspc_lex":                 {signature: "IIc", relation: (*reader).lex},
		"cspc_circuit":             {signature: "Ic", relation: tour((*ground.Builder).Circuit)},
		"cspc_subcircuit":          {signature: "Ic", relation: tour((*ground.Builder).Subcircuit)},
		"cspc_no_overlap":          {signature: "IIB", relation: (*reader).noOverlap},
		"cspc_cumulative":          {signature: "IIBIi", relation: (*reader).cumulative},
		"fzn_nvalue":               total("iI", 0, (*reader).countDistinct),
		"cspc_if_int":              {signature: "BIi", result: 2, function: (*reader).firstCase},
		"cspc_if_bool":             {signature: "BBb", result: 2, function: (*reader).firstCase},
	}
}

func (r *reader) singleItems(array value, present func(*ground.Expr) *ground.Expr) []ground.Item {
	terms, items := r.terms(array.atoms), make([]ground.Item, len(array.atoms))
	for i, term := range terms {
		items[i] = ground.Item{Present: present(term), Values: terms[i : i+1]}
	}
	return items
}

func (r *reader) allDifferentExcept(a []value) *ground.Expr {
	return r.build.Unique(r.singleItems(a[0], func(x *ground.Expr) *ground.Expr { return r.build.Not(r.member(x, a[1].members)) })...)
}

func (r *reader) countDistinct(a []value) *ground.Expr {
	return r.build.CountDistinct(r.singleItems(a[1], func(*ground.Expr) *ground.Expr { return ground.True })...)
}

// firstIndex returns the index that an array had first in the model.
func (r *reader) firstIndex(first value) int64 {
	if first.n != int64(int32(first.n)) {
		r.fail(r.build.Span, codeOverflow, "", "an array's first index must fit in 32 bits")
	}
	return first.n
}

// inverse says that two arrays are permutations, and that each pair of an index and a value is in both or in neither.
func (r *reader) inverse(a []value) *ground.Expr {
	b, n := &r.build, len(a[0].atoms)
	if n != len(a[2].atoms) {
		return ground.False
	}
	r.requireAtMost(n*n, r.scale.Constraints(), b.Span, "constraints")
	f, firstOfF, g, firstOfG := r.terms(a[0].atoms), r.firstIndex(a[1]), r.terms(a[2].atoms), r.firstIndex(a[3])
	tests := []*ground.Expr{b.AllDifferent(f...), b.AllDifferent(g...)}
	for i := range n {
		tests = append(tests, r.member(f[i], ground.Between(firstOfG, firstOfG+int64(n-1))), r.member(g[i], ground.Between(firstOfF, firstOfF+int64(n-1))))
		for j := range n {
			r.poll()
			tests = append(tests, r.binary(ground.OpEq, r.equals(f[i], firstOfG+int64(j)), r.equals(g[j], firstOfF+int64(i))))
		}
	}
	return b.And(tests...)
}

func (r *reader) equals(x *ground.Expr, n int64) *ground.Expr {
	if !r.valuesOf(x).Contains(n) {
		return ground.False
	}
	return r.binary(ground.OpEq, x, r.build.Const(n))
}

func (r *reader) rows(cells value, arity int) *ground.Table {
	if arity == 0 || len(cells.atoms)%arity != 0 {
		r.invalid(r.build.Span, "the cells of this table do not make rows of %d", arity)
	}
	if cells.table == nil || cells.table.Arity != arity {
		cells.table = &ground.Table{Arity: arity, Cells: make([]int64, len(cells.atoms))}
		for i, cell := range cells.atoms {
			cells.table.Cells[i] = cell.n
		}
	}
	return cells.table
}

func (r *reader) table(a []value) *ground.Expr {
	return r.build.InTable(r.rows(a[1], len(a[0].atoms)), r.terms(a[0].atoms)...)
}

// regular takes the moves as rows of a state, a value and the next state.
func (r *reader) regular(a []value) *ground.Expr {
	return r.build.Regular(ground.Automaton{Moves: r.rows(a[1], 3), First: a[2].n, Last: a[3].members}, r.terms(a[0].atoms)...)
}

// lex is strict if its last argument is 1. An array comes before a longer one that starts with it.
func (r *reader) lex(a []value) *ground.Expr {
	xs, ys, strict := a[0].atoms, a[1].atoms, a[2].n != 0
	if len(xs) != len(ys) {
		strict = len(xs) > len(ys)
	}
	shared := min(len(xs), len(ys))
	return r.build.Lex(r.terms(xs[:shared]), r.terms(ys[:shared]), strict)
}

func tour(global func(*ground.Builder, int64, ...*ground.Expr) *ground.Expr) translation {
	return func(r *reader, a []value) *ground.Expr {
		if len(a[0].atoms) == 0 {
			return ground.True
		}
		return global(&r.build, r.firstIndex(a[1]), r.terms(a[0].atoms)...)
	}
}

// tasks reads the first three arguments as starts, lengths, and whether each task takes place.
func (r *reader) tasks(a []value) []ground.Task {
	r.requireSameLength(a[:3]...)
	tasks := make([]ground.Task, len(a[0].atoms))
	for i := range tasks {
		tasks[i] = ground.Task{Start: r.term(a[0].atoms[i]), Length: r.term(a[1].atoms[i]), Present: r.term(a[2].atoms[i])}
	}
	return tasks
}

func (r *reader) noOverlap(a []value) *ground.Expr { return r.build.NoOverlap(r.tasks(a)...) }

func (r *reader) cumulative(a []value) *ground.Expr {
	r.requireSameLength(a[0], a[3])
	b, tasks := &r.build, r.tasks(a)
	var tests []*ground.Expr
	for i, need := range r.terms(a[3].atoms) {
		if natural := r.member(need, nonNegative); natural != ground.True {
			tests, need = append(tests, natural), b.Extreme(ground.OpMax, need, b.Const(0))
		}
		tasks[i].Need = need
	}
	return b.And(append(tests, b.Binary(ground.OpLe, b.Cumulative(tasks...), r.term(a[4].atom)))...)
}

// firstCase is the value of the first condition that holds. The last, which stands for "else", must be true.
func (r *reader) firstCase(a []value) (result, defined *ground.Expr) {
	r.requireSameLength(a[0], a[1])
	conditions, results := r.terms(a[0].atoms), r.terms(a[1].atoms)
	if len(results) == 0 {
		return ground.False, ground.False
	}
	return r.cases(conditions, results), conditions[len(conditions)-1]
}

// cases nests a few conditionals in each other, and halves a long list of them so that it does not get deep.
func (r *reader) cases(conditions, results []*ground.Expr) *ground.Expr {
	const fewCases = 8
	split := 1
	switch {
	case len(results) == 1:
		return results[0]
	case len(results) > fewCases:
		split = len(results) / 2
	}
	return r.build.If(r.build.Or(conditions[:split]...), r.cases(conditions[:split], results[:split]), r.cases(conditions[split:], results[split:]))
}
