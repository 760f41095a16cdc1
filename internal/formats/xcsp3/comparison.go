package xcsp3

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/ast"
)

func (r *reader) allDifferent(e *element) term {
	if len(e.all("list")) > 1 {
		return r.distinctLists(e)
	}
	except, matrix := r.exceptions(e), r.optional(e, "matrix")
	if matrix == nil {
		return r.distinct(r.list(r.body(e, "list")), except)
	}
	if len(e.all("list")) > 0 {
		r.invalid(e.tag, "<allDifferent> has both a <list> and a <matrix>")
	}
	rows := r.tuples(matrix)
	var tests []term
	for _, line := range slices.Concat(rows, transposed(rows)) {
		tests = append(tests, r.distinct(line, except))
	}
	return r.connect(ast.And, tests...)
}

func (r *reader) exceptions(e *element) []term {
	if except := r.optional(e, "except"); except != nil {
		return r.list(except)
	}
	return nil
}

// distinct returns the test that no two terms share a value, other than those in except.
func (r *reader) distinct(terms, except []term) term {
	r.alike(terms)
	if len(except) == 0 {
		return truthTerm(r.aggregate("alldifferent", terms))
	}
	// Counting each value takes terms × values tests, and comparing pairs half of terms × terms.
	if values, known := r.countedValues(terms, except); known && values.Size() <= 2*int64(len(terms)) {
		var tests []term
		for value := range values.Values() {
			tests = append(tests, r.compare(ast.Le, r.occurrences(terms, []term{r.integerTerm(value)}), r.integerTerm(1)))
		}
		return r.connect(ast.And, tests...)
	}
	return r.pairwise(len(terms), func(i, j int) term {
		return r.connect(ast.Or, r.compare(ast.Ne, terms[i], terms[j]), r.among(terms[i], except))
	})
}

// countedValues returns the values of terms other than except, if those are integer variables and these are integers.
func (r *reader) countedValues(terms, except []term) (values ground.Domain, known bool) {
	var all, excepted []ground.Interval
	for _, t := range terms {
		if !t.isVariable() || t.kind != number {
			return nil, false
		}
		r.spend(int64(len(t.cell.domain().integers)))
		all = append(all, t.cell.domain().integers...)
	}
	for _, t := range except {
		if _, isConstant := t.constant(); !isConstant {
			return nil, false
		}
		excepted = append(excepted, t.bounds)
	}
	return ground.Union(all).Intersect(ground.Union(excepted).Complement()), true
}

func (r *reader) pairwise(n int, test func(i, j int) term) term {
	var tests []term
	for i := range n {
		for j := i + 1; j < n; j++ {
			r.spend(1)
			tests = append(tests, test(i, j))
		}
	}
	return r.connect(ast.And, tests...)
}

// itemwise compares two equally long lists item by item, and joins the comparisons.
func (r *reader) itemwise(join, op ast.Op, xs, ys []term) term {
	tests := make([]term, len(xs))
	for k := range xs {
		tests[k] = r.compare(op, xs[k], ys[k])
	}
	return r.connect(join, tests...)
}

func (r *reader) distinctLists(e *element) term {
	lists := r.lists(e)
	var excepted [][]term
	if except := r.optional(e, "except"); except != nil {
		excepted = r.tuples(except)
		r.rectangular(e, slices.Concat(lists, excepted))
	}
	return r.pairwise(len(lists), func(i, j int) term {
		ways := []term{r.itemwise(ast.Or, ast.Ne, lists[i], lists[j])}
		for _, row := range excepted {
			ways = append(ways, r.itemwise(ast.And, ast.Eq, lists[i], row))
		}
		return r.connect(ast.Or, ways...)
	})
}

func (r *reader) allEqual(e *element) term {
	terms, except := r.list(r.body(e, "list")), r.exceptions(e)
	if len(except) == 0 {
		return r.compare(ast.Eq, terms...)
	}
	return r.pairwise(len(terms), func(i, j int) term {
		return r.connect(ast.Or, r.compare(ast.Eq, terms[i], terms[j]), r.among(terms[i], except), r.among(terms[j], except))
	})
}

var orderings = map[string]ast.Op{"increasing": ast.Le, "strictlyIncreasing": ast.Lt, "decreasing": ast.Ge, "strictlyDecreasing": ast.Gt}

// ordering reads an <operator>, or the case attribute that stands for it.
func (r *reader) ordering(e *element) ast.Op {
	if e.attribute("case", "") != "" {
		return orderings[r.choice(e, "case", "increasing", "strictlyIncreasing", "decreasing", "strictlyDecreasing")]
	}
	c := r.scan(r.required(e, "operator"))
	op, known := comparisons[c.word()]
	if !known || op == ast.Eq || op == ast.Ne {
		c.pos = 0
		c.expected("lt, le, ge or gt")
	}
	c.end()
	return op
}

func (r *reader) ordered(e *element) term {
	if len(e.all("list")) > 1 || len(e.all("matrix")) > 0 {
		return r.lex(e)
	}
	terms, op := r.numbers(r.list(r.body(e, "list"))), r.ordering(e)
	lengths := r.optional(e, "lengths")
	if lengths == nil {
		return r.compare(op, terms...)
	}
	var tests []term
	for i, length := range r.sized(lengths, r.numbers(r.list(lengths)), max(len(terms)-1, 0)) {
		tests = append(tests, r.compare(op, r.arithmetic("add", terms[i], length), terms[i+1]))
	}
	return r.connect(ast.And, tests...)
}

func (r *reader) lex(e *element) term {
	op := r.ordering(e)
	var sequences [][][]term
	if matrix := r.optional(e, "matrix"); matrix != nil {
		rows := r.tuples(matrix)
		sequences = append(sequences, rows, transposed(rows))
	} else if sequences = append(sequences, r.lists(e)); len(sequences[0]) == 0 {
		r.invalid(e.tag, "<%s> lacks a <list> or <matrix>", e.name)
	}
	var tests []term
	for _, lists := range sequences {
		for i := 1; i < len(lists); i++ {
			tests = append(tests, r.lexPair(op, lists[i-1], lists[i]))
		}
	}
	return r.connect(ast.And, tests...)
}

// lexPair orders two lists: their heads are in order, and unless they are equal, so that
// no item of one is strictly ahead, the tails are. Long lists are halved to keep the nesting shallow.
func (r *reader) lexPair(op ast.Op, xs, ys []term) term {
	const longList = 100
	weak, strict := ast.Le, ast.Lt
	if op == ast.Ge || op == ast.Gt {
		weak, strict = ast.Ge, ast.Gt
	}
	head := 1
	switch {
	case len(xs) == 0:
		return r.boolean(op == weak)
	case len(xs) == 1:
		return r.compare(op, xs[0], ys[0])
	case len(xs) > longList:
		head = len(xs) / 2
	}
	decided := r.itemwise(ast.Or, strict, xs[:head], ys[:head])
	return r.connect(ast.And, r.lexPair(weak, xs[:head], ys[:head]), r.connect(ast.Or, decided, r.lexPair(op, xs[head:], ys[head:])))
}
