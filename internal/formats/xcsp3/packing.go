package xcsp3

import (
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/lang/ast"
)

// sizedList reads a child of e that has a number for each of n things.
func (r *reader) sizedList(e *element, name string, n int) []term {
	list := r.required(e, name)
	return r.sized(list, r.numbers(r.list(list)), n)
}

// tasks returns a list with a tuple for each task, of its item in each column.
func (r *reader) tasks(columns ...[]term) ast.Expr {
	list := &ast.List{At: r.at}
	for _, row := range transposed(columns) {
		list.Items = append(list.Items, r.tuple(row...))
	}
	return list
}

// noOverlap keeps boxes apart in some dimension. Unlike the language's, it may also keep a box of no size out of the others.
func (r *reader) noOverlap(e *element) term {
	zeroIgnored := r.choice(e, "zeroIgnored", "true", "false") == "true"
	origins, lengths := r.boxes(r.required(e, "origins")), r.boxes(r.required(e, "lengths"))
	if len(origins) != len(lengths) {
		r.invalid(e.tag, "<noOverlap> has %d origins and %d lengths", len(origins), len(lengths))
	}
	r.rectangular(e, slices.Concat(origins, lengths))
	apart := func(i, j int) term {
		var ways []term
		for k := range origins[i] {
			ways = append(ways,
				r.compare(ast.Le, r.arithmetic("add", origins[i][k], lengths[i][k]), origins[j][k]),
				r.compare(ast.Le, r.arithmetic("add", origins[j][k], lengths[j][k]), origins[i][k]))
		}
		for _, length := range slices.Concat(lengths[i], lengths[j]) {
			if zeroIgnored && length.bounds.Lo <= 0 {
				ways = append(ways, r.compare(ast.Eq, length, r.integerTerm(0)))
			}
		}
		return r.connect(ast.Or, ways...)
	}
	shortest := int64(1)
	for _, length := range slices.Concat(lengths...) {
		shortest = min(shortest, length.bounds.Lo)
	}
	if len(origins) < 2 || len(origins[0]) > 1 || shortest < 0 {
		return r.pairwise(len(origins), apart)
	}
	tests := []term{truthTerm(r.call("no_overlap", r.tasks(slices.Concat(origins...), slices.Concat(lengths...))))}
	for i := 0; i < len(origins) && !zeroIgnored && shortest == 0; i++ {
		for j := range i {
			r.spend(1)
			if lengths[i][0].bounds.Lo == 0 || lengths[j][0].bounds.Lo == 0 {
				tests = append(tests, apart(j, i))
			}
		}
	}
	return r.connect(ast.And, tests...)
}

// boxes reads tuples, or a plain list as tuples of one.
func (r *reader) boxes(e *element) (boxes [][]term) {
	if strings.HasPrefix(strings.TrimLeft(e.text, blanks), "(") {
		boxes = r.tuples(e)
	} else {
		boxes = slices.Collect(slices.Chunk(r.list(e), 1))
	}
	for _, box := range boxes {
		r.numbers(box)
	}
	return boxes
}

// isUpperLimit reports whether a <condition> is lt or le.
func (r *reader) isUpperLimit(condition *element) bool {
	c := r.scan(condition)
	c.expect("(")
	op := c.word()
	return op == "le" || op == "lt"
}

func (r *reader) cumulative(e *element) term {
	origins, condition := r.numbers(r.list(r.required(e, "origins"))), r.required(e, "condition")
	lengths, heights := r.sizedList(e, "lengths", len(origins)), r.sizedList(e, "heights", len(origins))
	if !r.isUpperLimit(condition) {
		r.unsupported(condition.tag, "a <cumulative> whose condition is not lt or le")
	}
	tests := []term{r.condition(condition)(numberTerm(r.call("cumulative", r.tasks(origins, lengths, heights))))}
	if r.optional(e, "ends") != nil {
		for i, end := range r.sizedList(e, "ends", len(origins)) {
			tests = append(tests, r.compare(ast.Eq, r.arithmetic("add", origins[i], lengths[i]), end))
		}
	}
	return r.connect(ast.And, tests...)
}

func (r *reader) binPacking(e *element) term {
	bins := r.numbers(r.list(r.required(e, "list")))
	sizes := r.sizedList(e, "sizes", len(bins))
	load := func(bin int64) term {
		inside := make([]term, len(bins))
		for i, item := range bins {
			inside[i] = r.compare(ast.Eq, item, r.integerTerm(bin))
		}
		return r.weightedSum(inside, sizes)
	}
	if condition := r.optional(e, "condition"); condition != nil {
		return r.eachUsedBin(condition, bins, sizes, load)
	}
	op, amounts := ast.Le, r.optional(e, "limits")
	if amounts == nil {
		op, amounts = ast.Eq, r.optional(e, "loads")
	}
	if amounts == nil {
		r.invalid(e.tag, "<binPacking> lacks a <condition>, <limits> or <loads>")
	}
	var tests []term
	given := r.numbers(r.list(amounts))
	for bin, amount := range given {
		tests = append(tests, r.compare(op, load(int64(bin)), amount))
	}
	for _, item := range bins {
		if item.bounds.Lo < 0 || item.bounds.Hi >= int64(len(given)) {
			tests = append(tests, truthTerm(r.chain(ast.In, item.expr, r.between(0, int64(len(given))-1))))
		}
	}
	if op == ast.Eq { // which follows, but which no reasoning on one bin at a time would see
		tests = append(tests, r.compare(ast.Eq, r.weightedSum(given, nil), r.weightedSum(sizes, nil)))
	}
	return r.connect(ast.And, tests...)
}

// eachUsedBin holds the load of each bin with an item in it to a condition.
func (r *reader) eachUsedBin(condition *element, bins, sizes []term, load func(bin int64) term) term {
	all, known := r.countedValues(slices.DeleteFunc(slices.Clone(bins), isLiteral), nil)
	if !known {
		r.unsupported(condition.tag, "a <binPacking> with a <condition> on a list of expressions")
	}
	numbers := []term{}
	for _, in := range all {
		numbers = append(numbers, term{kind: interval, bounds: in})
	}
	for _, item := range bins {
		if isLiteral(item) && !all.Contains(item.bounds.Lo) {
			numbers = append(numbers, item)
		}
	}
	// An empty bin meets any upper limit that a used one does.
	emptyPasses := r.isUpperLimit(condition) && !slices.ContainsFunc(sizes, func(size term) bool { return size.bounds.Lo < 0 })
	passes := r.condition(condition)
	var tests []term
	for _, bin := range r.plain(numbers) {
		test := passes(load(bin.bounds.Lo))
		if !emptyPasses {
			test = r.connect(ast.Or, test, r.every(bins, 0, func(item, _ term) term { return r.compare(ast.Ne, item, bin) }))
		}
		tests = append(tests, test)
	}
	return r.connect(ast.And, tests...)
}

// knapsack has a condition on the weight and then one on the profit. An older form has a <limit> for the first.
func (r *reader) knapsack(e *element) term {
	amounts := r.numbers(r.list(r.required(e, "list")))
	weight, profit := r.weightedSum(amounts, r.sizedList(e, "weights", len(amounts))), r.weightedSum(amounts, r.sizedList(e, "profits", len(amounts)))
	conditions, limit := e.all("condition"), r.optional(e, "limit")
	switch {
	case limit != nil && len(conditions) == 1:
		return r.connect(ast.And, r.compare(ast.Le, weight, r.single(limit)), r.condition(conditions[0])(profit))
	case limit != nil || len(conditions) != 2:
		r.invalid(e.tag, "<knapsack> needs a <condition> on its weights and one on its profits")
	}
	return r.connect(ast.And, r.condition(conditions[0])(weight), r.condition(conditions[1])(profit))
}
