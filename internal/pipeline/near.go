package pipeline

import (
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/compile/query"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/readback"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A Given is one value of an earlier solution. It need not be in its variable's domain.
type Given = readback.Value

// Hints returns given values as ones to start from.
func Hints(given []Given) (hints []engine.Hint) {
	for _, g := range given {
		if g.Real == nil {
			hints = append(hints, engine.Hint{Var: g.Var, Value: g.Int})
		}
	}
	return hints
}

// A Change is a variable whose value is not the one that was given.
type Change struct {
	Var      ground.VarID
	From, To ground.Cell
}

// keeping returns the constraint that a variable has a given value.
func (m *Model) keeping(b *ground.Builder, g Given) (ground.Constraint, error) {
	x, value := b.Var(g.Var, m.Vars[g.Var].Kind), big.NewRat(g.Int, 1)
	if g.Real != nil {
		value = g.Real
	}
	if !value.Num().IsInt64() || !value.Denom().IsInt64() {
		return ground.Constraint{}, diag.Diagnostic{
			Location: g.At, Severity: diag.Error, Code: "overflow", Message: "this value has more digits than fit 64 bits", Help: `round it, or write a fraction such as "1/3"`,
		}
	}
	return b.Constraint(b.Binary(ground.OpEq, b.Scale(value.Denom().Int64(), x), b.Const(value.Num().Int64())), plan.NoInstance), nil
}

// solveNear ranks the number of changes above the model's objectives. Each change is a term on one variable, so the structure stays.
func (m *Model) solveNear(meter *work.Meter, options Options) (Run, error) {
	counted := slices.DeleteFunc(slices.Clone(options.Near), func(g Given) bool { return options.Over != nil && !options.Over[g.Var] })
	var b ground.Builder
	keeps := make([]ground.Constraint, len(counted))
	for i, g := range counted {
		keep, err := m.keeping(&b, g)
		if err != nil {
			return Run{}, m.Locate(err)
		}
		keeps[i] = keep
	}
	o, err := m.nearness(keeps)
	if err != nil {
		return Run{}, m.Locate(err)
	}
	options.Start = Hints(options.Near)
	run, err := m.optimise(meter, o, options)
	if err == nil && o.decode != nil && run.Status == engine.Optimal {
		run, err = m.leaveGrid(meter, run, counted, keeps, options)
	}
	if run.Solved() {
		run.Changed = m.changes(counted, run.Solution)
	}
	return run, err
}

// nearness returns the optimisation that breaks the fewest of some constraints.
func (m *Model) nearness(keeps []ground.Constraint) (optimisation, error) {
	grid, err := query.NewGrid(m.Vars, slices.Concat(m.Constraints, keeps), nil)
	if err != nil {
		return optimisation{}, err
	}
	var b ground.Builder
	changed := make([]*ground.Expr, len(keeps))
	for i, keep := range keeps {
		changed[i] = b.Not(grid.Constraint(keep).Expr)
	}
	o := optimisation{Problem: &ground.Problem{Vars: grid.Vars, Constraints: m.Constraints}, changes: b.Objective(b.Sum(0, changed...), false)}
	objectives := []*ground.Objective{o.changes}
	for _, objective := range m.Ranked() {
		objectives = append(objectives, grid.Objective(objective))
	}
	o.Problem = o.WithObjectives(objectives...)
	if m.Finite() {
		return o, nil
	}
	o.decode, o.Constraints = grid.Solution, slices.Clone(m.Constraints)
	for i, c := range o.Constraints {
		o.Constraints[i] = grid.Constraint(c)
	}
	return o, query.RequireFit(o.Problem)
}

// leaveGrid optimises again over the true domains, with the values that stayed held. Only that can show an objective to be unbounded.
func (m *Model) leaveGrid(meter *work.Meter, onGrid Run, given []Given, keeps []ground.Constraint, options Options) (Run, error) {
	if m.Objective == nil {
		return onGrid, nil
	}
	held := m.Problem
	held.Constraints = slices.Clip(held.Constraints)
	for i, g := range given {
		if unchanged(g, onGrid.Solution) {
			held.Constraints = append(held.Constraints, keeps[i])
		}
	}
	options.Progress, options.Improved = nil, nil
	run, err := m.optimise(meter, optimisation{Problem: &held}, options)
	if run.Stop != nil {
		onGrid.Status, onGrid.Stop = engine.Sat, run.Stop
		return onGrid, err
	}
	run.Standing.Changes, run.Standing.FewestChanges = onGrid.Standing.Changes, onGrid.Standing.FewestChanges
	return run, err
}

func unchanged(g Given, solution ground.Solution) bool {
	if g.Real != nil {
		return g.Real.Cmp(solution.Rat(g.Var)) == 0
	}
	return g.Int == solution.Ints[g.Var]
}

func (m *Model) changes(given []Given, solution ground.Solution) []Change {
	changes := []Change{}
	for _, g := range given {
		if unchanged(g, solution) {
			continue
		}
		d := m.DeclarationOf(g.Var)
		from := d.CellOf(g.Int)
		if g.Real != nil {
			from = ground.NumberOf(g.Real)
		}
		changes = append(changes, Change{g.Var, from, d.Cell(solution, g.Var)})
	}
	return changes
}
