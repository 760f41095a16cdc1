package explain

import (
	"fmt"
	"slices"

	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A detail says what goes wrong inside one global constraint of a minimal conflict, given the rest of it.
// The solver has proved all that it says.
type detail struct {
	entry    int32
	kind     string   // "overload", "tasks" or "subtour"
	names    []string // of the tasks, or of the successors on the sub-tour
	moments  *ground.Interval
	sentence string
}

// list spells the names, or the first few.
func (d *detail) list() string {
	if len(d.names) > mostNames {
		return wording.Few(d.names, mostNames)
	}
	return wording.List(d.names, "and")
}

// Details are a courtesy, and so get little work.
const (
	detailBudget   = 400 * work.Millisecond
	questionBudget = 20 * work.Millisecond
	mostDetails    = 5
)

// An inquiry asks the solver about variations on a conflict.
type inquiry struct {
	m     *work.Meter
	model *ground.Model
	b     ground.Builder
	vars  []ground.VarID // the model's number for each of the problem's
	whole *ground.Problem
	parts []ground.Constraint // the conjuncts of the conflict, which lose the tasks that do not matter
}

// findDetails looks into the globals of a minimal conflict.
func (c *Conflict) findDetails(m *work.Meter) {
	if c.cycle != nil || !slices.ContainsFunc(c.Entries, c.hasDetailedGlobal) {
		return
	}
	m.Within(detailBudget, func(m *work.Meter) {
		q := &inquiry{m: m, model: c.Model}
		q.whole, q.vars = newEntryExtractor(declared(c.Model)).cut(m, c.Entries)
		for _, constraint := range q.whole.Constraints {
			for _, e := range conjuncts(constraint.Expr) {
				q.parts = append(q.parts, q.b.Constraint(e, constraint.Instance))
			}
		}
		for i := 0; i < len(q.parts) && len(c.details) < mostDetails && m.Err() == nil; i++ {
			var found *detail
			switch global, limit := q.detailed(q.parts[i].Expr); {
			case global == nil:
			case limit != nil:
				found = q.overload(i, global, limit)
			default:
				found = q.subtour(i, global)
			}
			if found != nil {
				found.entry = q.parts[i].Instance
				c.details = append(c.details, *found)
			}
		}
	})
}

func conjuncts(e *ground.Expr) []*ground.Expr {
	if e.Op == ground.OpAnd {
		return e.Args
	}
	return []*ground.Expr{e}
}

func (c *Conflict) hasDetailedGlobal(entry int32) bool {
	var q inquiry
	first, end := constraintsOf(&c.Model.Problem, entry)
	return slices.ContainsFunc(c.Model.Constraints[first:end], func(constraint ground.Constraint) bool {
		return slices.ContainsFunc(conjuncts(constraint.Expr), func(e *ground.Expr) bool {
			global, _ := q.detailed(e)
			return global != nil
		})
	})
}

// detailed returns the global that e requires, if details can be had of it, and of a resource its capacity.
func (q *inquiry) detailed(e *ground.Expr) (global, limit *ground.Expr) {
	if global, limit, ok := q.b.AsLimit(e); ok && global.Op == ground.OpCumulative {
		return global, limit
	}
	switch e.Op {
	case ground.OpNoOverlap:
		return e, q.b.Const(1)
	case ground.OpCircuit, ground.OpSubcircuit:
		return e, nil
	default:
		return nil, nil
	}
}

// solve puts other constraints in the place of a part. The status is Unknown unless the answer is quick.
func (q *inquiry) solve(part int, objective *ground.Objective, instead ...*ground.Expr) engine.Result {
	p := &ground.Problem{Vars: q.whole.Vars, Constraints: slices.Concat(q.parts[:part], q.parts[part+1:]), Objective: objective}
	for _, e := range instead {
		if !e.IsConst(1) {
			p.Constraints = append(p.Constraints, q.b.Constraint(e, q.parts[part].Instance))
		}
	}
	result := engine.Result{Status: engine.Unknown}
	q.m.Within(questionBudget, func(m *work.Meter) {
		if !p.Finite() {
			p.Vars = ground.InferBounds(m, p)
		}
		if m.Spend(int64(len(p.Constraints))) && p.Finite() {
			if found, err := plan.New(p, plan.Options{}).Solve(m, nil); err == nil {
				result = found
			}
		}
	})
	return result
}

// refutes reports whether it is proved that the constraints cannot hold in the place of a part.
func (q *inquiry) refutes(part int, instead ...*ground.Expr) bool {
	return q.solve(part, nil, instead...).Status == engine.Unsat
}

// name returns the name of the first variable in some expressions, or nothing if they have none.
func (q *inquiry) name(exprs ...*ground.Expr) string {
	for _, e := range exprs {
		if scope := e.AppendScope(nil); len(scope) > 0 {
			return q.model.VarName(q.vars[scope[0]])
		}
	}
	return ""
}

// where names the statement and the bindings of a detail.
func (c *Conflict) where(d detail) string {
	instance := c.Model.Instances[d.entry]
	text := c.Model.Lines(instance.Statement.Node.Span())
	if bindings := instance.Where(); bindings != "" {
		text += " (" + wording.Clip(bindings, 60) + ")"
	}
	return text
}

func (p *page) sentenceOn(d detail) string { return "On " + p.where(d) + ", " + d.sentence + "." }

func (p *page) writeDetails() {
	for _, d := range p.details {
		fmt.Fprintf(p.w, "\n%s\n", p.style.Bold(render.Printable(p.sentenceOn(d))))
	}
}
