package query

import (
	"maps"
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/structural/eliminate"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A valueSearch finds the values of one part.
type valueSearch struct {
	*part
	details  []Detail
	counting bool
	byTree   way

	values []Values
	total  *big.Int
	done   bool
	probes *valueProbes // nil until the first solution
}

func newValueSearch(p *part, details []Detail, counting bool) *valueSearch {
	s := &valueSearch{part: p, counting: counting, details: make([]Detail, len(p.Whole)), values: make([]Values, len(p.Whole))}
	s.byTree = untilRefused(s.passOverTree)
	for own, v := range p.Whole {
		s.details[own], s.values[own].Open = details[v], p.Vars[own].Domain
	}
	return s
}

// begin makes sure that the part has a solution, and does all the work if that is little more.
func (s *valueSearch) begin(m *work.Meter) (err error) {
	if s.Temporal && (!s.Finite() || !s.counting && (s.options.Method == engine.Auto || s.options.Method == engine.Temporal)) {
		return s.byWindows(m)
	}
	if answered, err := s.tryTree(m, s.byTree); answered || err != nil {
		return err
	}
	return s.race(m, s.counting, s.byTree, func(m *work.Meter) (err error) {
		s.probes, err = newValueProbes(m, s)
		return err
	})
}

func (s *valueSearch) finish(m *work.Meter) error {
	if s.done {
		return nil
	}
	if err := s.shave(m); err != nil {
		return s.blame(err)
	}
	return s.race(m, s.counting, s.byTree, func(m *work.Meter) error {
		if err := s.probes.decideAll(m); err != nil || !s.counting {
			return s.blame(err)
		}
		return s.countEachValue(m, s.probes.problem)
	})
}

// shave probes for a small share of the join tree's forecast, and keeps the values that it rules out from the tree.
// In a tight problem that can leave the tree next to nothing to do.
func (s *valueSearch) shave(m *work.Meter) (err error) {
	const share, most = 1.0 / 32, float64(100 * work.Millisecond)
	m.Within(int64(min(share*s.forecast(m).work, most)), func(m *work.Meter) { err = s.probes.decideAll(m) })
	if err != nil && (!work.Stopped(err) || m.Err() != nil) {
		return err
	}
	var restrictions []eliminate.Restriction
	for v, values := range s.values {
		if left := ground.Union(slices.Concat(values.Found, values.Open)); values.Window == nil && left.Size() < s.Vars[v].Domain.Size() {
			restrictions = append(restrictions, eliminate.Restriction{Var: ground.VarID(v), Allowed: left})
		}
	}
	s.part = s.within(restrictions)
	return nil
}

func (s *valueSearch) passOverTree(m *work.Meter) error {
	messages, err := s.ascend(m, s.counting)
	if err != nil {
		return err
	}
	marginals, err := messages.Marginals()
	if err != nil {
		return err
	}
	// A new list, since the probes may still write to theirs as they are stopped.
	s.values, s.done = make([]Values, len(marginals)), true
	for v, marginal := range marginals {
		s.values[v].Found = marginal.Values
		if s.details[v] == EachValue {
			s.values[v].Counts = marginal.Counts
		}
	}
	if s.counting {
		s.total = messages.Count()
	}
	return nil
}

// byWindows needs no search: under distance constraints alone, every value between a point's earliest and latest occurs.
func (s *valueSearch) byWindows(m *work.Meter) error {
	problem, err := s.plain(m)
	if err != nil {
		return err
	}
	timetable, err := temporal.Windows(m, problem)
	switch {
	case err != nil:
		return err
	case timetable.Cycle != nil:
		return errUnsat
	}
	for v, window := range timetable.Windows {
		s.values[v] = Values{Window: &window}
		if s.Vars[v].Domain.Finite() {
			s.values[v] = Values{Found: ground.Between(window.Min.Value.Num().Int64(), window.Max.Value.Num().Int64())}
		}
	}
	s.done, s.probes = !s.counting, &valueProbes{prober: prober{problem: problem}}
	return nil
}

// countEachValue lists the solutions where they are few, and otherwise counts again for each value.
func (s *valueSearch) countEachValue(m *work.Meter, problem *ground.Problem) error {
	values, before := s.values, m.Used()
	total, err := s.countPlainly(m, problem, nil)
	if err != nil {
		return err
	}
	counts := make([]map[int64]*big.Int, len(values))
	for v := range values {
		if s.details[v] == EachValue && values[v].Window == nil {
			counts[v] = map[int64]*big.Int{}
			for value := range values[v].Found.Values() {
				counts[v][value] = new(big.Int)
			}
		}
	}
	const workPerItem = 2
	recounting := (m.Used() - before) * int64(len(values))
	if total.IsInt64() && total.Int64() <= recounting/(workPerItem*s.size()) {
		err = s.tallySolutions(m, problem, counts)
	} else {
		err = s.recount(m, problem, total, counts)
	}
	if err != nil {
		return s.blame(err)
	}
	for v := range values {
		for _, value := range slices.Sorted(maps.Keys(counts[v])) {
			values[v].Counts = append(values[v].Counts, counts[v][value])
		}
	}
	s.total = total
	return nil
}

func (s *valueSearch) tallySolutions(m *work.Meter, problem *ground.Problem, counts []map[int64]*big.Int) error {
	one := big.NewInt(1)
	return plan.New(problem, s.options).Enumerate(m, func(solution ground.Solution) bool {
		for v, value := range solution.Ints {
			if count := counts[v][value]; count != nil {
				count.Add(count, one)
			}
		}
		return true
	})
}

// recount counts the solutions with each value but a variable's last, which has the rest.
func (s *valueSearch) recount(m *work.Meter, problem *ground.Problem, total *big.Int, counts []map[int64]*big.Int) error {
	for v := range counts {
		rest := new(big.Int).Set(total)
		for i, value := range slices.Sorted(maps.Keys(counts[v])) {
			count := rest
			if i < len(counts[v])-1 {
				var err error
				count, err = plan.New(narrowed(problem, ground.VarID(v), ground.DomainOf(value)), s.options).Count(m)
				if err != nil {
					return err
				}
				rest.Sub(rest, count)
			}
			counts[v][value].Set(count)
		}
	}
	return nil
}
