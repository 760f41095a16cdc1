package explain

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Find returns a minimal conflict, or nil if the model has a solution.
// When the meter stops it, it returns the meter's error with the conflict so far, which may be nil.
func Find(m *work.Meter, model *ground.Model) (*Conflict, error) {
	c, err := Prove(m, model)
	if c == nil {
		return nil, err
	}
	return c, c.Shrink(m)
}

// FindTemporal is Find for when only the distance constraints and the ends of the domains are to be blamed.
// It returns nil if they are consistent.
func FindTemporal(m *work.Meter, model *ground.Model) (*Conflict, error) {
	c, _, err := proveWithoutSearch(m, model)
	if c == nil {
		return nil, err
	}
	return c, c.Shrink(m)
}

// Prove returns some conflict, or nil if the model has a solution or there is an error.
func Prove(m *work.Meter, model *ground.Model) (*Conflict, error) { return new(Prover).Prove(m, model) }

// A Prover proves similar models one after another, and starts each in the way that settled the last.
type Prover struct{ afreshLeads bool }

// Prove is the function of that name.
func (p *Prover) Prove(m *work.Meter, model *ground.Model) (*Conflict, error) {
	if c, settled, err := proveWithoutSearch(m, model); settled || err != nil {
		return c, err
	}
	whole := declared(model)
	entries := entriesOf(whole)
	d, before := newDecider(whole, nil), m.Used()
	d.afreshLeads = p.afreshLeads
	found, err := d.decide(m, entries, work.Unlimited)
	p.afreshLeads = d.afreshLeads
	switch {
	case err != nil || found.status == satisfiable:
		return nil, err
	case found.status == contradictory:
		return &Conflict{Model: model, Entries: found.core, proof: m.Used() - before, afreshLed: d.afreshLeads}, nil
	}
	return nil, errUndecided
}

// declared returns the model's constraints over its domains as written. A bound that was
// inferred from a constraint is no background: that constraint has to be in the conflict.
func declared(model *ground.Model) *ground.Problem {
	return &ground.Problem{Vars: model.Declared, Constraints: model.Constraints}
}

// proveWithoutSearch settles a model if it finds a conflict, or if the model has only distance constraints.
func proveWithoutSearch(m *work.Meter, model *ground.Model) (c *Conflict, settled bool, err error) {
	if slices.ContainsFunc(model.Declared, hasNoValue) {
		return &Conflict{Model: model, Minimal: true}, true, nil
	}
	if i := slices.IndexFunc(model.Constraints, func(c ground.Constraint) bool { return c.Expr.IsConst(0) }); i >= 0 {
		return &Conflict{Model: model, Entries: []int32{model.Constraints[i].Instance}, Minimal: true}, true, nil
	}
	whole := declared(model)
	system, err := temporal.Read(m, whole)
	if err != nil || system.LeftOut > 0 && system.LeftOut == len(whole.Constraints) {
		return nil, false, err
	}
	cycle, err := plainestCycle(m, whole, system)
	if cycle == nil {
		return nil, system.Exact(), err
	}
	return &Conflict{Model: model, Entries: sortedSet(entriesAround(cycle)), cycle: cycle}, true, nil
}

// Shrink is Minimise, and then looks for the details that say why a global constraint fails.
func (c *Conflict) Shrink(m *work.Meter) error {
	proved := c.Minimal
	err := c.Minimise(m)
	if c.Minimal && !proved && c.cycle == nil {
		c.findDetails(m)
	}
	return err
}

// Minimise drops entries until the conflict is minimal, or the meter stops it. It can also end without
// that proof, where an integer is bounded only by the entry in question.
func (c *Conflict) Minimise(m *work.Meter) error {
	parts := newEntryExtractor(declared(c.Model))
	if !c.Minimal && c.cycle != nil {
		if err := c.shrinkCycle(m, parts); err != nil {
			return err
		}
	}
	if c.Minimal {
		return nil
	}
	if err := c.DropStatements(m); err != nil {
		return err
	}
	s := &shrinker{parts: parts, entries: c.Entries, needed: map[int32]bool{}, afreshLeads: c.afreshLed}
	minimal, err := s.run(m, c.patience())
	if len(s.entries) < len(c.Entries) {
		c.Entries, c.cycle = s.entries, nil
	}
	c.Minimal = minimal
	return err
}

// An entryExtractor lifts the constraints of some entries out of a problem.
type entryExtractor struct {
	whole     *ground.Problem
	extractor *ground.Extractor
}

func newEntryExtractor(p *ground.Problem) entryExtractor {
	return entryExtractor{p, ground.NewExtractor(p)}
}

// cut returns the problem of just the given ascending entries, in which variable i is vars[i].
func (c entryExtractor) cut(m *work.Meter, entries []int32) (p *ground.Problem, vars []ground.VarID) {
	var part ground.Component
	for _, entry := range entries {
		for i, end := constraintsOf(c.whole, entry); i < end; i++ {
			part.Constraints = append(part.Constraints, i)
			part.Vars = append(part.Vars, c.whole.Constraints[i].Scope...)
			m.Spend(20 + 5*int64(c.whole.Constraints[i].Expr.Size))
		}
	}
	part.Vars = sortedSet(part.Vars)
	return c.extractor.Extract(part), part.Vars
}
