package flatzinc

import (
	"cmp"
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/slab"
	"github.com/cspc-lang/cspc/lang/ast"
)

// An assembler makes the model of the variables that were kept and the calls that still say something.
type assembler struct {
	*reader
	*Program
	declarations slab.Of[ground.Declaration]
	statements   slab.Of[ground.Statement]
	nodes        slab.Of[ast.Constraint]
}

func (r *reader) program() *Program {
	a := &assembler{reader: r, Program: &Program{Model: &ground.Model{Source: r.file}}}
	a.declareAll()
	for i := range r.calls {
		a.state(&r.calls[i])
	}
	if m := a.Model; r.goal.optimise {
		r.build.Span = r.goal.span
		m.Objective, m.ObjectiveSpan = r.build.Objective(r.term(r.goal.objective), r.goal.maximize), r.goal.span
		m.Goals = []ground.Goal{{Objective: m.Objective, Span: r.goal.span}}
	}
	a.passAdvice()
	a.collectOutputs()
	a.bound()
	a.checkRanges()
	return a.Program
}

// declareAll numbers the variables. Flattening leaves the cells of an array nameless, so they are named after it again.
func (a *assembler) declareAll() {
	for place := range a.variables {
		if v := &a.variables[place]; v.outputVar {
			a.declareSingle(v, v.name)
		}
	}
	for _, output := range []bool{true, false} {
		for _, array := range a.arrays {
			a.poll()
			if array.output == output && (output || !array.introduced && array.hasVar) {
				a.declareArray(array)
			}
		}
	}
	for place := range a.variables {
		a.declareSingle(&a.variables[place], a.variables[place].name)
	}
}

func (a *assembler) declare(d ground.Declaration) {
	d.First = ground.VarID(len(a.Model.Vars))
	declaration := a.declarations.New()
	*declaration = d
	a.Model.Declarations = append(a.Model.Declarations, declaration)
}

func (a *assembler) number(v *variable) {
	v.id = ground.VarID(len(a.Model.Vars))
	v.expr.Val = int64(v.id) // every reference to it is this one node
	a.Model.Vars = append(slab.Doubled(a.Model.Vars), ground.Var{Kind: kindOf(v.isBool), Domain: v.domain})
}

func (a *assembler) declareSingle(v *variable, name string) {
	if v.state == kept && v.id == unnumbered {
		a.declare(ground.Declaration{Name: name, Span: v.span, DomainSpan: v.domainSpan, Len: 1, Kind: kindOf(v.isBool)})
		a.number(v)
	}
}

func (a *assembler) declareArray(array array) {
	d := ground.Declaration{Name: array.name, Span: array.span, DomainSpan: array.domainSpan, Axes: array.axes, Len: len(array.atoms), Kind: kindOf(array.isBool)}
	if !a.ownsCells(array) {
		for i, cell := range array.atoms {
			if cell.isVar && a.variables[cell.n].state == kept {
				a.declareSingle(&a.variables[cell.n], d.VarName(ground.VarID(i)))
			}
		}
		return
	}
	a.declare(d)
	for _, cell := range array.atoms {
		if cell.isVar {
			a.number(&a.variables[cell.n])
		} else {
			a.Model.Vars = append(a.Model.Vars, ground.Var{Kind: d.Kind, Domain: ground.Between(cell.n, cell.n)})
		}
	}
}

// ownsCells reports whether each cell of an array is a constant, or a variable that is nowhere else.
func (a *assembler) ownsCells(array array) bool {
	var places []int64
	for _, cell := range array.atoms {
		if !cell.isVar {
			continue
		}
		if v := &a.variables[cell.n]; v.state != kept || v.id != unnumbered || v.isBool != array.isBool {
			return false
		}
		places = append(places, cell.n)
	}
	slices.Sort(places)
	return len(array.atoms) > 0 && len(places) == len(slices.Compact(places))
}

// unspoken stands in each statement's syntax tree for the condition, which only the ground model has.
var unspoken = &ast.Keyword{Word: "true"}

func (a *assembler) state(c *call) {
	a.poll()
	if c.holds.IsConst(1) {
		return
	}
	m, node, statement := a.Model, a.nodes.New(), a.statements.New()
	node.At, node.Expr = ast.At(c.span), unspoken
	*statement = ground.Statement{Node: node, Label: c.label, Instances: 1}
	conjuncts := []*ground.Expr{c.holds}
	if c.holds.Splittable() {
		conjuncts = c.holds.Args
	}
	for _, e := range conjuncts {
		a.requireAtMost(int(e.Size), a.scale.Terms(), c.span, "terms in one constraint")
		m.Constraints = append(slab.Doubled(m.Constraints), a.build.Constraint(e, int32(len(m.Instances))))
	}
	a.requireAtMost(len(m.Constraints), a.scale.Constraints(), c.span, "constraints")
	m.Statements = append(slab.Doubled(m.Statements), statement)
	m.Instances = append(slab.Doubled(m.Instances), ground.Instance{Statement: statement})
}

func (a *assembler) passAdvice() {
	var rank int32
	for i, s := range a.stages {
		for _, item := range s.atoms {
			if !item.isVar || a.variables[item.n].id == unnumbered {
				continue
			}
			if advice := &a.Model.Vars[a.variables[item.n].id].Branching; advice.Rank == 0 {
				rank++
				*advice = ground.Branching{Rank: rank, Stage: uint16(min(i, math.MaxUint16)), Variable: s.variable, Value: s.value}
			}
		}
	}
	hinted := map[ground.VarID]bool{unnumbered: true}
	for _, h := range a.hints {
		if id := a.variables[h.variable].id; !hinted[id] {
			hinted[id], a.Start = true, append(a.Start, engine.Hint{Var: id, Value: h.value})
		}
	}
}

// IgnoreSearch drops the advice of the search annotations.
func (p *Program) IgnoreSearch() {
	for v := range p.Model.Vars {
		p.Model.Vars[v].Branching = ground.Branching{}
	}
}

func (a *assembler) collectOutputs() {
	shown, repeats := make([]bool, len(a.Model.Vars)), false
	for place := range a.variables {
		v := &a.variables[place]
		if v.outputVar {
			a.outputs = append(a.outputs, output{name: v.name, at: v.span.Start, isBool: v.isBool, cells: []*ground.Expr{v.expr}})
		}
		if v.id != unnumbered {
			shown[v.id] = v.output
			repeats = repeats || !v.output && v.definition == nil && v.domain.Size() > 1
		}
	}
	for _, array := range a.arrays {
		if array.output {
			a.outputs = append(a.outputs, output{array.name, array.span.Start, array.isBool, array.axes, a.terms(array.atoms)})
		}
	}
	slices.SortFunc(a.outputs, func(x, y output) int { return cmp.Compare(x.at, y.at) })
	if repeats {
		a.Shown = shown
	}
}
