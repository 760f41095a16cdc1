package flatzinc

import (
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/slab"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

const flattenHelp = "flatten the model for cspc, with `minizinc -c --solver cspc`"

var (
	allIntegers = ground.Between(ground.NegInf, ground.PosInf)
	zeroOne     = ground.Between(0, 1)
)

// items parses the whole file.
func (r *reader) items() {
	for r.advance(0); ; r.poll() {
		start := r.at
		switch {
		case r.acceptWord("constraint"):
			r.constraint(start)
		case r.acceptWord("predicate"):
			for r.at < len(r.text) && r.peek() != ';' {
				r.advance(1)
			}
			r.expect(";")
		case r.acceptWord("solve"):
			r.solve(start)
			if r.at < len(r.text) {
				r.expected("nothing after the solve item")
			}
			return
		case r.at == len(r.text):
			r.expected("a solve item")
		default:
			r.declaration()
		}
	}
}

// A declared is the left side of a declaration.
type declared struct {
	name           string
	span, typeSpan diag.Span
	isArray, isVar bool
	length         int64
	shape          shape // of it or its items
	isBool         bool
	domain         ground.Domain
}

func (r *reader) declared() (d declared) {
	d.isArray = r.acceptWord("array")
	if d.isArray {
		r.expect("[")
		if start := r.at; r.integer() != 1 {
			r.invalid(r.since(start), "the indices of an array start at 1")
		}
		r.expect("..")
		d.length = max(r.integer(), 0)
		r.expect("]")
		r.expectWord("of")
	}
	d.isVar = r.acceptWord("var")
	start := r.at
	if r.acceptWord("set") {
		r.expectWord("of")
		d.shape = set
	}
	switch {
	case r.acceptWord("bool"):
		d.isBool, d.domain = true, zeroOne
	case r.acceptWord("int"):
		d.domain = allIntegers
	case r.acceptWord("float"):
		d.shape = float
	case r.atNumber() || r.peek() == '{':
		switch values := r.basicValue(); values.shape {
		case set:
			d.domain = values.members
		case float:
			d.shape = float
		default:
			r.expected("`..`")
		}
	case d.isArray || d.isVar || d.shape == set:
		r.expected("a type")
	default:
		r.expected("a declaration, a constraint or a solve item")
	}
	d.typeSpan = r.since(start)
	r.expect(":")
	start = r.at
	d.name = r.identifier()
	d.span = r.since(start)
	return d
}

func (r *reader) declaration() {
	d := r.declared()
	switch {
	case d.isVar && d.shape == float:
		r.fail(d.span, codeUnsupported, "use integers, in a small enough unit", "`%s` is a float variable, and cspc solves only for integers and truth values", d.name)
	case d.isVar && d.shape == set:
		r.fail(d.span, codeUnsupported, flattenHelp+", which turns sets into truth values", "`%s` is a set variable, which cspc does not read", d.name)
	}
	notes := r.notes()
	var v value
	switch start := r.at; {
	case r.accept("="):
		v = r.value()
		if !d.admits(v) {
			r.invalid(r.since(start), "this does not have the type or the length that `%s` is declared with", d.name)
		}
	case d.isArray || !d.isVar:
		r.expected("`=`")
	default:
		v.atom = r.newVariable(d)
	}
	r.expect(";")
	switch {
	case d.isVar && d.isArray:
		r.variableArray(d, v.list, notes)
	case d.isVar:
		v.atom = r.singleVariable(d, v.atom, notes)
	}
	before := len(r.names)
	r.names[d.name] = v
	if len(r.names) == before || d.name == "true" || d.name == "false" {
		r.invalid(d.span, "`%s` is already declared", d.name)
	}
}

func (d declared) admits(v value) bool {
	switch {
	case d.shape == float:
		return true
	case d.shape == set && d.isArray:
		return parameter('S').admits(v) && int64(len(v.sets)) == d.length
	case d.shape == set:
		return v.shape == set
	case d.isArray:
		return v.shape == atomArray && int64(len(v.atoms)) == d.length && (d.isVar || !v.hasVar) && (!d.isBool || !v.hasInt)
	}
	return v.shape == scalar && (d.isVar || !v.isVar) && d.isBool == v.isBool
}

func (r *reader) newVariable(d declared) atom {
	r.requireAtMost(len(r.variables)+1, r.scale.Variables(), d.span, "variables")
	r.variables = append(slab.Doubled(r.variables), variable{
		name: d.name, span: d.span, domainSpan: d.typeSpan, domain: d.domain, isBool: d.isBool, id: unnumbered,
	})
	return atom{n: int64(len(r.variables) - 1), isVar: true, isBool: d.isBool}
}

// singleVariable returns what a declared variable stands for, given the new variable or the value that it is assigned.
func (r *reader) singleVariable(d declared, a atom, notes notes) atom {
	if !a.isVar || r.variables[a.n].span != d.span {
		if !notes.outputVar {
			r.restrict(d, a)
			return a
		}
		other := a
		a = r.newVariable(d) // so that it is shown under its own name
		r.addCall(call{predicate: predicates["int_eq"], args: []value{{atom: a}, {atom: other}}, span: d.span, defines: int32(a.n)})
	}
	r.variables[a.n].output, r.variables[a.n].outputVar = notes.outputVar, notes.outputVar
	return a
}

// restrict holds an assigned value to the domain that it is declared with.
func (r *reader) restrict(d declared, a atom) {
	switch {
	case a.isVar && !includes(d.domain, r.variables[a.n].domain):
		r.variables[a.n].domain = r.variables[a.n].domain.Intersect(d.domain)
	case !a.isVar && !d.domain.Contains(a.n):
		r.addCall(call{predicate: predicates["set_in"], args: []value{{atom: a}, r.setValue(d.domain)}, span: d.span, defines: none})
	}
}

func includes(outer, inner ground.Domain) bool {
	if len(inner) == 0 || len(outer) == 1 {
		return len(inner) == 0 || outer.Min() <= inner.Min() && inner.Max() <= outer.Max()
	}
	return len(inner.Without(outer)) == 0
}

func (r *reader) variableArray(d declared, contents *list, notes notes) {
	a := array{
		list: contents, name: d.name, span: d.span, domainSpan: d.typeSpan, isBool: d.isBool,
		axes: notes.axes, output: notes.axes != nil, introduced: notes.introduced,
	}
	if !a.output {
		a.axes = []ground.Axis{{First: 1, Len: len(a.atoms)}}
	}
	cells := 1.0
	for _, axis := range a.axes {
		cells *= float64(axis.Len)
	}
	if cells != float64(len(a.atoms)) {
		r.invalid(d.span, "the index sets of `output_array` do not fit the %s of `%s`", wording.Count(len(a.atoms), "item"), d.name)
	}
	for _, item := range a.atoms {
		r.restrict(d, item)
		if item.isVar && a.output {
			r.variables[item.n].output = true
		}
	}
	r.arrays = append(r.arrays, a)
}

func (r *reader) constraint(start int) {
	nameStart := r.at
	name := r.identifier()
	nameSpan := r.since(nameStart)
	args, spans := make([]value, 0, 8), make([]diag.Span, 0, 8)
	r.expect("(")
	for first := true; r.more(")", first); first = false {
		argStart := r.at
		args = append(args, r.value())
		spans = append(spans, r.since(argStart))
	}
	c := call{args: r.values.Clone(args), span: r.since(start)}
	c.predicate, c.form = findPredicate(name, len(args))
	if c.predicate == nil {
		r.fail(nameSpan, codeUnsupported, flattenHelp, "cspc does not know the predicate `%s`", wording.Clip(name, longestName))
	}
	signature := c.signature
	if c.form != plain {
		signature += "b"
	}
	if len(args) != len(signature) {
		r.invalid(c.span, "`%s` takes %s, not %d", name, wording.Count(len(signature), "argument"), len(args))
	}
	for i, arg := range args {
		if wanted := parameter(signature[i]); !wanted.admits(arg) {
			r.invalid(spans[i], "`%s` needs %s here", name, parameterNames[wanted])
		}
	}
	notes := r.notes()
	c.defines, c.label = notes.defines, notes.label
	r.expect(";")
	r.addCall(c)
}

func (r *reader) addCall(c call) {
	r.requireAtMost(len(r.calls)+1, r.scale.Constraints(), c.span, "constraints")
	r.calls = append(slab.Doubled(r.calls), c)
}

// findPredicate returns nil for an unknown name.
func findPredicate(name string, arity int) (*predicate, form) {
	if p := predicates[name]; p != nil {
		if p.relation != nil && p.mayOmitReif && arity == len(p.signature)+1 {
			return p, reified
		}
		return p, plain
	}
	if stem, found := strings.CutSuffix(name, "_reif"); found {
		return predicates[stem], reified
	}
	if stem, found := strings.CutSuffix(name, "_imp"); found {
		return predicates[stem], halfReified
	}
	return nil, plain
}

func (r *reader) solve(start int) {
	for r.accept("::") {
		r.advise(r.annotation(0))
	}
	goalStart := r.at
	r.goal.maximize = r.acceptWord("maximize")
	r.goal.optimise = r.goal.maximize || r.acceptWord("minimize")
	if r.goal.optimise {
		objective := r.basicValue()
		if objective.shape != scalar {
			r.invalid(r.since(goalStart), "the objective must be an integer")
		}
		r.goal.objective = objective.atom
	} else if !r.acceptWord("satisfy") {
		r.expected("`satisfy`, `minimize` or `maximize`")
	}
	r.goal.span = r.since(start)
	r.expect(";")
}
