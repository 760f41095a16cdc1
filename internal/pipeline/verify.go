package pipeline

import (
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/advice/relax"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/readback"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/output/report"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/ast"
)

// Violated is the status of given values that no solution has.
const Violated engine.Status = "violated"

// The labels of the entries for a value outside its variable's domain, and for a cost that is wrongly claimed.
const domainLabel, costLabel = "domain", "cost"

// A Verdict is the answer of Verify.
type Verdict struct {
	Status engine.Status // Sat, Violated or Unknown
	// Solution has the given values, and the best found for the others. Its Ints are nil if there is none.
	// A value outside its domain is replaced, as if it had been left out.
	Solution   ground.Solution
	Violations []report.Entry
	Missing    int // variables that were not given
	Stop       error
}

// Verify judges given values, and solves for the variables that have none. If no solution has them, it breaks as little as it can.
func (m *Model) Verify(meter *work.Meter, options Options, given []Given) (Verdict, error) {
	verdict := Verdict{Status: engine.Unknown, Missing: len(m.Vars) - len(given)}
	problem, declared := m.Problem, m.declared()
	problem.Vars = slices.Clone(problem.Vars)
	var b ground.Builder
	var keeps []ground.Constraint
	for _, g := range given {
		switch {
		case m.Vars[g.Var].Kind == ground.Real:
			keep, err := m.keeping(&b, g)
			if err != nil {
				return verdict, m.Locate(err)
			}
			keeps = append(keeps, keep)
		case declared[g.Var].Domain.Contains(g.Int):
			declared[g.Var].Domain = ground.DomainOf(g.Int)
			problem.Vars[g.Var].Domain = problem.Vars[g.Var].Domain.Intersect(declared[g.Var].Domain)
		default:
			verdict.Violations = append(verdict.Violations, m.outsideDomain(g))
		}
	}
	problem.Constraints = slices.Concat(problem.Constraints, keeps)

	run, err := m.optimise(meter, optimisation{Problem: &problem}, options)
	if err == nil && run.Status == engine.Unbounded {
		run, err = m.optimise(meter, optimisation{Problem: problem.WithObjectives()}, options)
	}
	verdict.Stop = run.Stop
	switch {
	case err != nil || run.Status == engine.Unknown:
	case run.Status == engine.Unsat:
		var least Relaxation
		least, err = m.relax(meter, declared, keeps, relax.Question{Options: options.Options, MayGiveUp: func(int32) bool { return true }})
		verdict.Status, verdict.Solution, verdict.Stop = Violated, least.Solution, least.Effort.Stop
		verdict.Violations = append(verdict.Violations, m.Entries(least.Misses)...)
	default:
		verdict.Status, verdict.Solution = engine.Sat, run.Solution
	}
	if len(verdict.Violations) > 0 {
		verdict.Status = Violated
	}
	return verdict, err
}

// JudgeCost adds a violation if the objectives of a verdict's solution are not what its file has claimed.
func (m *Model) JudgeCost(verdict *Verdict, cost readback.Cost) {
	// A completion that was cut short may yet have become better.
	if verdict.Solution.Ints == nil || verdict.Stop != nil || !m.ObjectivesDefined(verdict.Solution) {
		return
	}
	values := m.ObjectiveValues(verdict.Solution)
	for rank, claimed := range cost {
		miss := new(big.Rat).Sub(big.NewRat(claimed, 1), values[rank])
		if miss.Sign() == 0 {
			continue
		}
		statement := &ground.Statement{Node: &ast.Objective{At: ast.At(m.Goals[rank].Span)}, Label: costLabel, LoopNames: []string{"claimed"}, Instances: 1}
		instance := ground.Instance{Statement: statement, Bindings: []ground.Binding{{Int: claimed}}}
		verdict.Status, verdict.Violations = Violated, append(verdict.Violations, report.Entry{Instance: instance, Amount: miss.Abs(miss)})
	}
}

// outsideDomain returns an entry at the variable's domain, whose one binding is the variable and its value.
func (m *Model) outsideDomain(g Given) report.Entry {
	d, distance := m.DeclarationOf(g.Var), big.NewRat(1, 1)
	binding := ground.Binding{Int: g.Int}
	if d.Kind != ground.Int {
		binding.Other = spelling{d.ValueText(g.Int), string(render.CellJSON(nil, d.CellOf(g.Int)))}
	} else if domain := m.Declared[g.Var].Domain; len(domain) > 0 {
		distance.SetInt(distanceTo(domain, g.Int))
	}
	statement := &ground.Statement{Node: &ast.Var{At: ast.At(d.DomainSpan)}, Label: domainLabel, LoopNames: []string{d.VarName(g.Var)}, Instances: 1}
	return report.Entry{Instance: ground.Instance{Statement: statement, Bindings: []ground.Binding{binding}}, Amount: distance}
}

func distanceTo(domain ground.Domain, value int64) (least *big.Int) {
	for _, in := range domain {
		distance := big.NewInt(min(max(value, in.Lo), in.Hi))
		distance.Abs(distance.Sub(distance, big.NewInt(value)))
		if least == nil || distance.Cmp(least) < 0 {
			least = distance
		}
	}
	return least
}

// A spelling is a value as the language writes it, and as JSON does.
type spelling struct{ text, json string }

func (s spelling) String() string { return s.text }
func (s spelling) JSON() string   { return s.json }
