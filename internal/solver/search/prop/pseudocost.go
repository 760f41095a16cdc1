package prop

import (
	"math"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/simplex"
)

type mean struct{ sum, count float64 }

func (m *mean) add(value float64) { m.sum, m.count = m.sum+value, m.count+1 }

// or returns the mean, drawn towards a guess while there are few values.
func (m mean) or(guess float64) float64 { return (m.sum + guess/4) / (m.count + 0.25) }

// pseudoCosts are how much the relaxation's optimum has risen for each unit that a column was pushed down or up.
type pseudoCosts struct {
	gains   [][2]mean // by column
	overall mean
	last    rounding
}

// A rounding is a decision on a fraction, whose effect is yet to be seen unless the distance is 0.
type rounding struct {
	column, level  int
	value, optimum float64
}

// Branch returns a decision that rounds the most telling fraction of the relaxation's optimum or, if there is none,
// one that agrees with it. It reports false if it has no optimum or every column is fixed.
func (r *Relaxation) Branch(s *core.Solver, weight func(core.Var) float64) (f core.Literal, ok bool) {
	const whole = 1e-6
	r.solve(s)
	if r.verdict != simplex.Optimal {
		return f, false
	}
	best, top, guess := -1, math.Inf(-1), r.overall.or(1)
	for j, c := range r.Columns {
		if r.lo[j] == r.hi[j] {
			continue
		}
		value := r.program.Value(j)
		score := -1 / (1 + value - float64(r.lo[j])) // whole columns come last, and the raised ones first of those
		if down := value - math.Floor(value); down > whole && down < 1-whole {
			width := float64(r.hi[j] - r.lo[j]) // rounding an amount of wide range changes little
			switch {
			case r.Diving:
				score = down / width
			case len(r.Objective.Summands) > 0:
				score = max(down*r.gains[j][0].or(guess/width), whole) * max((1-down)*r.gains[j][1].or(guess/width), whole)
			default:
				score = weight(c.Var) * down * (1 - down)
			}
		}
		if score > top {
			best, top = j, score
		}
	}
	s.Work += int64(len(r.Columns) / 2)
	if best < 0 {
		return f, false
	}
	c, lo, hi, value := r.Columns[best], r.lo[best], r.hi[best], r.program.Value(best)
	split, upward := min(max(int64(math.Ceil(value-whole)), lo+1), hi), false
	if s.Level() > 100+4*len(r.Columns) {
		split = lo + (hi-lo+1)/2 // rounding can move along a wide domain one value at a time, which halving cannot
	} else if top >= 0 {
		r.last = rounding{best, s.Level() + 1, value, r.program.Objective()}
		upward = r.Diving || len(r.Objective.Summands) == 0 // that settles the most, on the way to a solution
	}
	if upward || value >= float64(split)-0.5 {
		return c.atLeast(s, split), true
	}
	return c.atLeast(s, split).Not(), true
}

// observe learns from the last rounding, whichever way it has gone.
func (r *Relaxation) observe(s *core.Solver) {
	last := &r.last
	if last.level == 0 || s.Level() > last.level || len(r.Objective.Summands) == 0 {
		return
	}
	side, distance := 1, float64(r.lo[last.column])-last.value
	if distance <= 0 {
		side, distance = 0, last.value-float64(r.hi[last.column])
	}
	if distance > 0 && s.Level() >= last.level-1 && r.verdict != simplex.Infeasible {
		gain := max(r.program.Objective()-last.optimum, 0) / distance
		r.gains[last.column][side].add(gain)
		r.overall.add(gain)
	}
	last.level = 0
}
