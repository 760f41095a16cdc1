package xcsp3

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/ast"
)

// An automaton is transitions whose states have been numbered.
type automaton struct {
	states  map[string]int64
	moves   []ast.Expr
	entered map[int64]bool
	left    map[int64]bool
}

func (a *automaton) state(c *cursor) int64 {
	c.next()
	start := c.pos
	if c.atNumber() {
		c.integer()
	} else if c.word() == "" {
		c.expected("a state")
	}
	name := c.text[start:c.pos]
	if _, known := a.states[name]; !known {
		a.states[name] = int64(len(a.states))
	}
	return a.states[name]
}

// transitions reads (state,value,state) rows over the given items. A value may be a range.
func (r *reader) transitions(e *element, items []term) *automaton {
	a := &automaton{states: map[string]int64{}, entered: map[int64]bool{}, left: map[int64]bool{}}
	for c := r.scan(r.required(e, "transitions")); c.more(); {
		c.expect("(")
		from := a.state(c)
		c.expect(",")
		start, values := c.pos, r.plain(c.set(0))
		if slices.ContainsFunc(values, func(t term) bool { return !isLiteral(t) }) {
			c.invalid(c.since(start), "a transition is on a value, not on a variable")
		}
		c.expect(",")
		to := a.state(c)
		c.expect(")")
		a.left[from], a.entered[to] = true, true
		for _, value := range values {
			r.alike(append([]term{value}, items[:min(len(items), 1)]...))
			a.moves = append(a.moves, r.tuple(r.integerTerm(from), value, r.integerTerm(to)))
		}
	}
	return a
}

func (r *reader) tuple(terms ...term) ast.Expr {
	r.spend(int64(len(terms)))
	return &ast.Tuple{At: r.at, Items: exprs(terms)}
}

// declareMoves gives a table of moves a name, or returns that of an equal one.
func (r *reader) declareMoves(key literal, moves []ast.Expr) ast.Expr {
	if _, known := r.named[key]; !known {
		name := r.freshName("moves")
		r.emit(&ast.Table{At: r.at, Name: r.name(name), Value: &ast.Set{At: r.at, Items: moves}})
		r.named[key] = namedLiteral{name: name}
	}
	return r.name(r.named[key].name)
}

func (r *reader) accepted(items []term, moves ast.Expr, first int64, last []int64) term {
	ends := &ast.Set{At: r.at}
	for _, state := range last {
		ends.Items = append(ends.Items, r.integerTerm(state).expr)
	}
	list, _ := r.row(items)
	return truthTerm(r.call("regular", list, moves, r.integerTerm(first).expr, ends))
}

// movesOf returns the table of e's transitions. Those of a template that has parameters in them differ at each use.
func (r *reader) movesOf(e *element, a *automaton) ast.Expr {
	text := r.required(e, "transitions").text
	if slices.Contains([]byte(text), '%') {
		return &ast.Set{At: r.at, Items: a.moves}
	}
	return r.declareMoves(literal{text, "moves"}, a.moves)
}

func (r *reader) regular(e *element) term {
	items := r.alike(r.list(r.required(e, "list")))
	a := r.transitions(e, items)
	c := r.scan(r.required(e, "start"))
	first := a.state(c)
	c.end()
	var last []int64
	for c := r.scan(r.required(e, "final")); c.more(); c.separated() {
		last = append(last, a.state(c))
	}
	return r.accepted(items, r.movesOf(e, a), first, last)
}

// mdd reads a decision diagram as an automaton from its root to its terminal.
func (r *reader) mdd(e *element) term {
	items := r.alike(r.list(r.required(e, "list")))
	a := r.transitions(e, items)
	var roots, terminals []int64
	for state := range int64(len(a.states)) {
		if !a.entered[state] {
			roots = append(roots, state)
		}
		if !a.left[state] {
			terminals = append(terminals, state)
		}
	}
	if len(roots) != 1 || len(terminals) != 1 {
		r.invalid(e.tag, "an <mdd> has one root and one terminal, but this has %d and %d", len(roots), len(terminals))
	}
	return r.accepted(items, r.movesOf(e, a), roots[0], terminals)
}

// precedence lets each value occur only after the one before it has. The automaton's state is how many have occurred.
func (r *reader) precedence(e *element) term {
	items := r.alike(r.list(r.body(e, "list")))
	values, covered := r.precedingValues(e, items)
	var moves []ast.Expr
	var last []int64
	for seen := range int64(len(values)) + 1 {
		for rank := range min(seen+1, int64(len(values))) + 1 {
			moves = append(moves, r.tuple(r.integerTerm(seen), r.integerTerm(rank), r.integerTerm(max(seen, rank))))
		}
		if !covered || seen == int64(len(values)) {
			last = append(last, seen)
		}
	}
	ranks := make([]term, len(items))
	for i, item := range items {
		ranks[i] = r.rankAmong(item, values)
	}
	return r.accepted(ranks, &ast.Set{At: r.at, Items: moves}, 0, last)
}

// precedingValues returns the <values> of a precedence, which by default are all that its variables have, ascending.
func (r *reader) precedingValues(e *element, items []term) (values []term, covered bool) {
	given := r.optional(e, "values")
	if given == nil {
		all, known := r.countedValues(items, nil)
		if !known {
			r.unsupported(e.tag, "a <precedence> without <values>, on anything but integer variables,")
		}
		for _, in := range all {
			values = append(values, term{kind: interval, bounds: in})
		}
		return r.plain(values), false
	}
	values = r.list(given)
	for i, value := range values {
		same := func(other term) bool { return literalText(other) == literalText(value) }
		r.spend(int64(i))
		if !isLiteral(value) || slices.ContainsFunc(values[:i], same) {
			r.invalid(given.tag, "the <values> of a <precedence> must be different constants")
		}
	}
	return values, r.flag(given, "covered")
}

func literalText(t term) string {
	switch e := t.expr.(type) {
	case *ast.Name:
		return e.Text
	case *ast.String:
		return e.Value
	}
	return ground.Between(t.bounds.Lo, t.bounds.Hi).String()
}

// rankAmong returns where an item stands among the values, from 1, or 0 if it is none of them.
func (r *reader) rankAmong(item term, values []term) term {
	if len(values) == 0 {
		return r.integerTerm(0)
	}
	first := values[0].bounds.Lo
	consecutive := item.kind == number && first == int64(int32(first)) && item.bounds.Lo >= first && item.bounds.Hi < first+int64(len(values))
	for i, value := range values {
		consecutive = consecutive && value.bounds.Lo == first+int64(i)
	}
	if consecutive {
		return r.plus(item, 1-first)
	}
	tests, ranks := make([]term, len(values)), make([]term, len(values))
	for i, value := range values {
		tests[i], ranks[i] = r.compare(ast.Eq, item, value), r.integerTerm(int64(i+1))
	}
	return r.weightedSum(tests, ranks)
}
