package search

import (
	"math/bits"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Shaver returns Propagate with probing: it also drops each value of a small variable, and each end of a wide one,
// that propagation refutes once it is assumed. If the budget ends after encoding, it returns what it has.
func Shaver(budget int64, options engine.Options) func(*work.Meter, *ground.Problem) ([]ground.Domain, error) {
	return func(m *work.Meter, p *ground.Problem) (domains []ground.Domain, err error) {
		m.Within(budget, func(m *work.Meter) { domains, err = shaveAll(m, p, options) })
		return domains, err
	}
}

func shaveAll(m *work.Meter, p *ground.Problem, options engine.Options) (domains []ground.Domain, err error) {
	e, err := newEncoding(m, p, encode.Options{Memory: subsolver.Allowance(options)}, encode.NewCache())
	if err != nil {
		return nil, err
	}
	// A probe that fails may let an earlier one fail too, so it goes round until all have passed in a row.
	for next, passed := 0, 0; e.Propagate() == core.Settled && e.Charge() && passed < len(p.Vars); next = (next + 1) % len(p.Vars) {
		passed++
		if shave(e, encode.Var(ground.VarID(next))) {
			passed = 0
		}
	}
	if e.Refuted() {
		return nil, nil
	}
	for v := range p.Vars {
		domains = append(domains, e.Domain(encode.Var(ground.VarID(v))))
	}
	return domains, nil
}

// shave reports whether it has narrowed v.
func shave(e *encode.Encoding, v core.Var) (narrowed bool) {
	if e.Small(v) {
		for left := e.Mask(v); left != 0; left &= left - 1 {
			narrowed = refute(e, v.In(1<<bits.TrailingZeros64(left))) || narrowed
		}
		return narrowed
	}
	for _, x := range [2]core.Slot{v.Plus(), v.Minus()} {
		for step := uint64(1); step <= uint64(e.Max(x)-e.Min(x)) && refute(e, e.AtMost(x, e.Min(x)+int64(step-1))); step *= 2 {
			narrowed = true
		}
	}
	return narrowed
}

// refute rules a literal out if assuming it leads to a conflict, and reports whether it did.
func refute(e *encode.Encoding, f core.Literal) bool {
	const workPerProbe = 10
	e.Work += workPerProbe
	if e.Propagate() != core.Settled || e.Holds(f) || e.Fails(f) {
		return false
	}
	e.Decide(f)
	failed := e.Propagate() == core.Conflict
	e.Backtrack(0)
	if failed {
		e.Require(f.Not())
	}
	return failed
}
