package query

import (
	"errors"
	"math/big"

	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A projection lists one solution for each labelling of some variables that has any.
//
// Each solution found settles one labelling. What is left of the space falls into ranges: the first variable lower,
// or higher; that one the same and the second lower, or higher; and so on. Each range is probed for another solution.
type projection struct {
	prober
	meter  *work.Meter
	over   []ground.VarID
	ranges []search.Range // one for each variable of over, up to the one being varied
	yield  func(ground.Solution) bool
}

var errEnough = errors.New("no more solutions are wanted")

// Project passes to yield one solution for each labelling of the marked variables, until yield returns false.
// None of them may be real. It ignores the objective.
func Project(m *work.Meter, problem *ground.Problem, options plan.Options, over []bool, yield func(ground.Solution) bool) error {
	p := &projection{prober: prober{problem: problem.WithObjectives(), options: options}, meter: m, yield: yield}
	for v, marked := range over {
		if marked {
			p.over = append(p.over, ground.VarID(v))
		}
	}
	first, err := p.afresh(m, nil, nil)
	if first.Ints != nil {
		err = p.listFrom(first)
	}
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}

// listFrom lists the labellings within the current ranges, each of one value, given a solution that has them.
func (p *projection) listFrom(solution ground.Solution) error {
	depth := len(p.ranges)
	if depth == len(p.over) {
		if err := p.problem.Verify(solution); err != nil {
			return plan.Withheld(err)
		}
		if !p.yield(solution) {
			return errEnough
		}
		return nil
	}
	v := p.over[depth]
	domain := p.problem.Vars[v].Domain
	for left, current := []ground.Interval(nil), p.problem.Hull(v); ; {
		value := solution.Ints[v]
		p.ranges = append(p.ranges[:depth], search.Range{Var: v, Interval: ground.Interval{Lo: value, Hi: value}})
		if err := p.listFrom(solution); err != nil {
			return err
		}
		left = append(left, ground.Interval{Lo: value + 1, Hi: current.Hi}, ground.Interval{Lo: current.Lo, Hi: value - 1})
		for solution.Ints = nil; solution.Ints == nil; {
			if len(left) == 0 {
				return nil
			}
			current, left = left[len(left)-1], left[:len(left)-1]
			if len(domain.Intersect(ground.Between(current.Lo, current.Hi))) == 0 {
				continue
			}
			p.ranges = append(p.ranges[:depth], search.Range{Var: v, Interval: current})
			var err error
			solution, err = p.solve(p.meter, p.ranges, nil)
			if err != nil {
				return err
			}
		}
	}
}

// RequireFinite returns plan.ErrInfinite if Project would never end.
func RequireFinite(m *work.Meter, problem *ground.Problem, over []bool) error {
	if problem.Finite() {
		return nil
	}
	timetable, err := temporal.Windows(m, problem)
	if err != nil || timetable.Cycle != nil {
		return err
	}
	for v, window := range timetable.Windows {
		if !over[v] || window.Slack() != nil {
			continue
		}
		if some, err := (&prober{problem: problem.WithObjectives()}).afresh(m, nil, nil); some.Ints == nil {
			return err
		}
		return plan.ErrInfinite
	}
	return nil
}

// projections is Project for a part, and refuses to go on for ever.
func (p *part) projections(m *work.Meter, over []bool, yield func(ground.Solution)) error {
	problem, err := p.plain(m)
	if err == nil {
		err = RequireFinite(m, problem, over)
	}
	if err != nil {
		return err
	}
	found := false
	err = Project(m, problem, p.options, over, func(solution ground.Solution) bool {
		found = true
		yield(solution)
		return true
	})
	if err == nil && !found {
		return errUnsat
	}
	return p.blame(err)
}

func (p *part) countProjections(m *work.Meter, over []bool, counted func(*big.Int)) (*big.Int, error) {
	var count int64
	err := p.projections(m, over, func(ground.Solution) {
		count++
		if counted != nil && count&(count-1) == 0 { // at each power of two
			counted(big.NewInt(count))
		}
	})
	return big.NewInt(count), err
}
