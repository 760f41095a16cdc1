package query

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// valueProbes decide values by search. A probe asks for a solution with a variable in a range of open values, and so
// either rules the whole range out or finds a solution. That settles a value of every variable, and is steered towards
// open ones. Moving one variable of it at a time, with no search at all, often settles more.
type valueProbes struct {
	prober
	details  []Detail
	values   []Values
	touching graph.Lists // the constraints on each variable
	latest   []int64     // a solution
	hard     bool        // the last probe was, so the next stays near its solution
	rotation int64       // varies the values wished for
}

// easyProbe is the work of a probe that met next to no conflict, for each item of the part.
const easyProbe = 200

// newValueProbes finds a first solution, and rules out what propagation does.
func newValueProbes(m *work.Meter, s *valueSearch) (*valueProbes, error) {
	p := &valueProbes{details: s.details, values: s.values}
	problem, err := s.plain(m)
	if err != nil {
		return nil, err
	}
	p.problem, p.options = problem, s.options
	first, err := p.afresh(m, nil, nil)
	switch {
	case err != nil:
		return nil, s.blame(err)
	case first.Ints == nil:
		return nil, errUnsat
	}
	p.touching, p.hard = structure.Incidence(problem), true
	if err := p.accept(m, first); err != nil || s.options.Method != engine.Auto && s.options.Method != engine.Search {
		return p, err
	}
	domains, err := search.Propagate(m, problem)
	for v, domain := range domains {
		p.values[v].Open = p.values[v].Open.Intersect(domain)
	}
	return p, err
}

func (p *valueProbes) accept(m *work.Meter, solution ground.Solution) error {
	if err := p.problem.Verify(solution); err != nil {
		return plan.Withheld(err)
	}
	p.latest = solution.Ints
	for v, value := range p.latest {
		p.settle(ground.VarID(v), value)
	}
	m.Spend(int64(2*len(p.latest) + 4*len(p.problem.Constraints)))
	return nil
}

// settle notes that a value occurs.
func (p *valueProbes) settle(v ground.VarID, value int64) {
	values := &p.values[v]
	if !values.Open.Contains(value) {
		return
	}
	values.Found = ground.Union(append(slices.Clone(values.Found), ground.Interval{Lo: value, Hi: value}))
	if p.details[v] != EachValue {
		values.Found = ground.Between(values.Found.Min(), values.Found.Max())
	}
	values.Open = values.Open.Without(values.Found)
}

// decideAll leaves no value open. It puts hard probes off, since other solutions may settle their values.
func (p *valueProbes) decideAll(m *work.Meter) error {
	const firstPatience, growth = 20 * work.Millisecond, 8
	if p.latest == nil {
		return nil // the windows have decided them
	}
	if err := p.prepare(m); err != nil {
		return err
	}
	// What is learnt about the most constrained variables helps with the others.
	order := graph.Identity(len(p.values))
	slices.SortStableFunc(order, func(a, b int32) int { return len(p.touching.At(b)) - len(p.touching.At(a)) })
	for patience, left := firstPatience, true; left; patience = min(growth*patience, work.Unlimited/growth) {
		left = false
		for _, v := range order {
			err := p.decide(m, ground.VarID(v), patience)
			if err != nil && (!work.Stopped(err) || m.Err() != nil) {
				return err
			}
			left = left || err != nil
		}
	}
	return nil
}

// decide settles a variable's values, unless one probe takes more work than patience.
func (p *valueProbes) decide(m *work.Meter, v ground.VarID, patience int64) (err error) {
	for halve := false; p.details[v] != Nothing && err == nil; halve = !halve {
		p.slide(m, v)
		if len(p.values[v].Open) == 0 {
			return nil
		}
		within := p.nextRange(v, halve)
		var solution ground.Solution
		m.Within(patience, func(m *work.Meter) {
			solution, err = p.solve(m, []search.Range{{Var: v, Interval: within}}, p.wishes())
			p.hard = m.Used() > easyProbe*int64(len(p.values)+len(p.problem.Constraints))
		})
		switch {
		case err != nil:
		case solution.Ints == nil:
			p.values[v].Open = p.values[v].Open.Without(ground.Domain{within})
		default:
			err = p.accept(m, solution)
		}
	}
	return err
}

// nextRange returns open values with no found one among them. Where only the ends matter, every other probe bisects.
func (p *valueProbes) nextRange(v ground.VarID, halve bool) ground.Interval {
	values := &p.values[v]
	run := ground.Interval{Lo: values.Open.Min(), Hi: values.Open.Max()}
	next := slices.IndexFunc(values.Found, func(found ground.Interval) bool { return found.Lo > run.Lo })
	if next >= 0 {
		run.Hi = min(run.Hi, values.Found[next].Lo-1)
	}
	half := int64((uint64(run.Hi) - uint64(run.Lo)) / 2)
	switch {
	case !halve || p.details[v] == EachValue:
	case next >= 0:
		run.Hi = run.Lo + half
	default:
		run.Lo = run.Hi - half
	}
	return run
}

func (p *valueProbes) wishes() []engine.Hint {
	wishes := make([]engine.Hint, len(p.latest))
	p.rotation++
	for v, value := range p.latest {
		if open := p.values[v].Open; len(open) > 0 && !p.hard && p.details[v] != Nothing {
			value = open.Min()
			if (p.rotation+int64(v))%2 == 0 {
				value = open.Max()
			}
		}
		wishes[v] = engine.Hint{Var: ground.VarID(v), Value: value}
	}
	return wishes
}

// slide tries open values of one variable in the latest solution, outwards from its own. In a long range it stops at the first that fails.
func (p *valueProbes) slide(m *work.Meter, v ground.VarID) {
	const fewValues = 16
	if p.details[v] != EachValue {
		return
	}
	own, open := p.latest[v], slices.Collect(p.values[v].Open.Values())
	at, _ := slices.BinarySearch(open, own)
	slices.Reverse(open[:at])
	for _, side := range [][]int64{open[:at], open[at:]} {
		for _, value := range side {
			p.latest[v] = value
			if p.holdsAround(m, v) {
				p.settle(v, value)
			} else if len(open) > fewValues {
				break
			}
		}
	}
	p.latest[v] = own
}

func (p *valueProbes) holdsAround(m *work.Meter, v ground.VarID) bool {
	for _, i := range p.touching.At(int32(v)) {
		e := p.problem.Constraints[i].Expr
		if !m.Spend(int64(e.Size)) || !e.Holds(p.latest) {
			return false
		}
	}
	return true
}
