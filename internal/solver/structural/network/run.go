package network

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Run is one method at work on one question.
type Run struct {
	*Network
	Question engine.Question
	Meter    *work.Meter
	Ledger   relation.Ledger
	Stats    *engine.Stats
	Labels   []int32 // by variable; where a method builds its solutions

	values []int64
	err    error
}

// NewRun tabulates the shape's relations, unless that has been done, and starts a run on them.
func (s *Shape) NewRun(m *work.Meter, question engine.Question, options engine.Options) (*Run, error) {
	n, ledger, err := s.network(m)
	if err != nil {
		return nil, err
	}
	ledger.Allowed = options.Memory
	return newRun(n, question, m, ledger, options.Stats), nil
}

func newRun(n *Network, question engine.Question, m *work.Meter, ledger relation.Ledger, stats *engine.Stats) *Run {
	return &Run{
		Network: n, Question: question, Meter: m, Ledger: ledger, Stats: stats,
		Labels: make([]int32, len(n.Values)), values: make([]int64, len(n.Values)),
	}
}

// Fork starts another run on the same relations, whose Domains may each be replaced.
func (r *Run) Fork(m *work.Meter) *Run {
	n := *r.Network
	n.Domains = slices.Clone(n.Domains)
	return newRun(&n, r.Question, m, r.Ledger, &engine.Stats{})
}

// Spend charges the meter, and reports whether the run may go on. Once it has reported false it always does.
func (r *Run) Spend(units int64) bool { return r.Meter.Spend(units) && r.err == nil }

// Take charges the ledger, and reports whether the run may go on.
func (r *Run) Take(bytes float64) bool {
	if r.err == nil {
		r.err = r.Ledger.Take(bytes)
	}
	return r.err == nil
}

// HasRoom is Take for memory that is needed only for the moment.
func (r *Run) HasRoom(bytes float64) bool {
	if !r.Take(bytes) {
		return false
	}
	r.Ledger.Release(bytes)
	return true
}

// NewDomains returns an empty set of labels for each variable, or stops the run.
func (r *Run) NewDomains() []relation.Bits {
	domains, err := r.newDomains(&r.Ledger)
	r.Stop(err)
	return domains
}

// Stop ends the run with an error.
func (r *Run) Stop(err error) {
	if r.err == nil {
		r.err = err
	}
}

// Err returns why the run cannot go on, or nil.
func (r *Run) Err() error {
	if r.err != nil {
		return r.err
	}
	return r.Meter.Err()
}

func (r *Run) eval(e *ground.Expr, scope []ground.VarID) int64 {
	for _, v := range scope {
		r.values[v] = r.Values[v].At(r.Labels[v])
	}
	r.Meter.Spend(relation.EvalWork(e))
	return e.Eval(r.values)
}

// From returns a pair's matrix with a row for each label of v, or nil if the run is stopped while that is first made.
func (r *Run) From(p Pair, v ground.VarID) *relation.Matrix {
	if v == p.X {
		return p.Matrix
	}
	return p.Matrix.Transpose(r.Meter)
}

// Holds reports whether a test holds at Labels.
func (r *Run) Holds(test *ground.Constraint) bool { return r.eval(test.Expr, test.Scope) != 0 }

// Cost returns a cost at Labels.
func (r *Run) Cost(c *Cost) uint64 {
	if c.numbers == nil {
		return c.shift(r.eval(c.Expr, c.Scope))
	}
	at := 0
	for _, v := range c.Scope {
		at = at*r.Size(v) + int(r.Labels[v])
	}
	return c.shift(c.numbers[at])
}

// SumOf returns the sum at Labels of the Costs that have the given numbers.
func (r *Run) SumOf(costs []int32) (sum uint64) {
	for _, i := range costs {
		sum += r.Cost(&r.Costs[i])
	}
	r.Meter.Spend(int64(len(costs)))
	return sum
}

// TotalCost returns what Labels cost in all.
func (r *Run) TotalCost() (total uint64) {
	for v, label := range r.Labels {
		total += r.Weight(ground.VarID(v), label)
	}
	for i := range r.Costs {
		total += r.Cost(&r.Costs[i])
	}
	r.Meter.Spend(int64(len(r.Labels) + len(r.Costs)))
	return total
}
