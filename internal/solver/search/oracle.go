package search

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
	"github.com/cspc-lang/cspc/internal/solver/search/strategy"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// An Oracle answers, again and again, whether some groups of a problem's constraints can hold together.
// Each group has a switch that is assumed on or off, so the clauses learned for one question help with the next.
type Oracle struct {
	problem     *ground.Problem
	options     encode.Options
	cache       *encode.Cache
	assumptions []core.Literal

	plain   *strategy.Searcher
	relaxed *strategy.Searcher // with the linear relaxation; nil until a question is hard
	leader  *strategy.Searcher // the one that gave the last answer
}

// NewOracle returns an oracle in which constraint i belongs to group groupOf[i]; -1 is always on.
func NewOracle(m *work.Meter, p *ground.Problem, groupOf []int32) (o *Oracle, err error) {
	o = &Oracle{problem: p, options: encode.Options{GroupOf: groupOf}, cache: encode.NewCache()}
	if o.plain, err = o.newSearcher(m, false); err != nil {
		return nil, err
	}
	o.leader = o.plain
	return o, nil
}

func (o *Oracle) newSearcher(m *work.Meter, relax bool) (*strategy.Searcher, error) {
	o.options.Relax = relax
	e, err := newEncoding(m, o.problem, o.options, o.cache)
	if err != nil {
		return nil, err
	}
	return strategy.NewSearcher(e, &engine.Stats{}, strategy.Activity), nil
}

// Solve returns a solution of the given groups, or else nil and, ascending, some of them that already conflict.
// After the meter has stopped it, it can be asked again with another.
func (o *Oracle) Solve(m *work.Meter, groups []int32) (solution []int64, conflict []int32, err error) {
	o.assume(groups)
	switch found, err := o.search(m); {
	case err != nil:
		return nil, nil, err
	case found:
		return o.leader.Solution([]int64{}), nil, nil
	}
	return nil, conflictOf(o.leader), nil
}

// search decides the assumptions, and leaves the leader standing at its answer.
func (o *Oracle) search(m *work.Meter) (found bool, err error) {
	const lead = 5 // how many times the other's work the leader gets
	used := map[*strategy.Searcher]int64{}
	style, conflicts := strategy.Activity, int64(1000)
	for s := o.leader; ; {
		before, allowed := m.Used(), conflicts
		s.Meter = m
		if s == o.relaxed {
			allowed = 1
		}
		answer := s.Search(o.assumptions, allowed)
		s.Charge()
		switch answer {
		case strategy.Stopped:
			return false, m.Err()
		case strategy.Found, strategy.Impossible:
			o.leader = s
			return answer == strategy.Found, nil
		case strategy.Paused:
		}
		if s == o.plain {
			style, conflicts = strategy.Activity+strategy.Degree-style, conflicts+conflicts/4
			s.Adopt(style)
		}
		used[s] += m.Used() - before
		if s != o.leader {
			used[s] += (lead - 1) * (m.Used() - before)
		}
		if o.relaxed == nil {
			if o.relaxed, err = o.newSearcher(m, true); err != nil {
				return false, err
			}
		}
		s = o.plain
		if o.relaxed.Relaxation != nil && used[o.relaxed] < used[o.plain] {
			s = o.relaxed
		}
	}
}

// assume turns the groups' switches on, and all others off.
func (o *Oracle) assume(groups []int32) {
	switches := o.plain.Switches
	o.assumptions = o.assumptions[:0]
	for _, on := range switches {
		o.assumptions = append(o.assumptions, on.Not())
	}
	for _, group := range groups {
		if int(group) < len(switches) {
			o.assumptions[group] = switches[group]
		}
	}
}

func conflictOf(s *strategy.Searcher) (groups []int32) {
	switches := []core.Var{s.Refused.Var()}
	if s.Refused == core.True {
		switches = s.Assumptions()
	}
	for _, v := range switches {
		groups = append(groups, int32(v-s.Switches[0].Var()))
	}
	slices.Sort(groups)
	return groups
}
