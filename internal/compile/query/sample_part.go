package query

import (
	"math/big"
	"math/rand/v2"

	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/structural/tally"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// oneByOne makes a draw of a function that finds one solution.
func oneByOne(next func(*work.Meter) (ground.Solution, error)) draw {
	return func(m *work.Meter, n int) (solutions []ground.Solution, err error) {
		solutions = make([]ground.Solution, n)
		for i := 0; i < n && err == nil; i++ {
			solutions[i], err = next(m)
		}
		return solutions, err
	}
}

func fromList(all []ground.Solution, random *rand.Rand) draw {
	return oneByOne(func(*work.Meter) (ground.Solution, error) { return all[random.IntN(len(all))], nil })
}

func (p *part) uniformDraw(m *work.Meter, random *rand.Rand, over []bool) (d draw, err error) {
	if over != nil {
		var all []ground.Solution
		err = p.projections(m, over, func(solution ground.Solution) { all = append(all, solution) })
		return fromList(all, random), err
	}
	err = p.answer(m, true, func(m *work.Meter) error {
		messages, err := p.ascend(m, true)
		if err == nil {
			d = oneByOne(func(m *work.Meter) (solution ground.Solution, err error) {
				solution.Ints, err = messages.Sample(m, random)
				return solution, err
			})
		}
		return err
	}, func(m *work.Meter) error {
		counted, err := p.countedDraw(m, random)
		if err == nil {
			d = counted
		}
		return err
	})
	return d, err
}

// countedDraw is uniform by any method that can count. It cuts a domain in two, and sends each sample
// to a half with a chance in proportion to that half's solutions, until few are left or a join tree is small.
func (p *part) countedDraw(m *work.Meter, random *rand.Rand) (draw, error) {
	problem, err := p.plain(m)
	if err != nil {
		return nil, err
	}
	before := m.Used()
	total, err := p.countPlainly(m, problem, nil)
	if err != nil {
		return nil, err
	}
	const listingsPerCount = 16 // listing may take so many times the work of counting
	listable := min(listingsPerCount*(m.Used()-before)/p.size(), listedCells/int64(len(p.Vars)))
	if total.Cmp(big.NewInt(max(fewSolutions, listable))) <= 0 {
		var all []ground.Solution
		err := plan.New(problem, p.options).Enumerate(m, func(solution ground.Solution) bool {
			all = append(all, solution.Clone())
			return true
		})
		return fromList(all, random), p.blame(err)
	}
	halves, err := halve(m, problem)
	if err != nil {
		return nil, err
	}
	lower, err := plan.New(halves[0], p.options).Count(m)
	return func(m *work.Meter, n int) ([]ground.Solution, error) {
		var slots [2][]int
		for i := range n {
			if tally.Below(random, total.Bits()).Cmp(lower) < 0 {
				slots[0] = append(slots[0], i)
			} else {
				slots[1] = append(slots[1], i)
			}
		}
		solutions := make([]ground.Solution, n)
		for side, half := range halves {
			drawn, err := drawUniformly(m, half, p.options, random, len(slots[side]))
			if err != nil {
				return nil, p.blame(err)
			}
			for i, slot := range slots[side] {
				solutions[slot] = drawn[i]
			}
		}
		return solutions, nil
	}, p.blame(err)
}

// drawUniformly draws from a problem that is known to have solutions, and to be countable.
func drawUniformly(m *work.Meter, problem *ground.Problem, options plan.Options, random *rand.Rand, n int) ([]ground.Solution, error) {
	if n == 0 {
		return nil, nil
	}
	space, err := NewSpace(m, problem, options)
	if err != nil {
		return nil, err
	}
	sampler, err := space.sampler(m, random, nil, true)
	if err != nil {
		return nil, err
	}
	return sampler.draw(m, n)
}

// halve cuts in two the domain of the most constrained variable that has a choice. The problem has finitely many solutions, and several.
func halve(m *work.Meter, problem *ground.Problem) (halves [2]*ground.Problem, err error) {
	hull := problem.Hull
	if !problem.Finite() {
		timetable, err := temporal.Windows(m, problem)
		if err != nil {
			return halves, err
		}
		hull = func(v ground.VarID) ground.Interval {
			window := timetable.Windows[v]
			return ground.Interval{Lo: window.Min.Value.Num().Int64(), Hi: window.Max.Value.Num().Int64()}
		}
	}
	touching, best := structure.Incidence(problem), ground.VarID(-1)
	for v := range ground.VarID(len(problem.Vars)) {
		if in := hull(v); in.Lo < in.Hi && (best < 0 || len(touching.At(int32(v))) > len(touching.At(int32(best)))) {
			best = v
		}
	}
	in, domain := hull(best), problem.Vars[best].Domain
	middle := in.Lo + int64((uint64(in.Hi)-uint64(in.Lo))/2)
	halves[0] = narrowed(problem, best, domain.Intersect(ground.Between(in.Lo, middle)))
	halves[1] = narrowed(problem, best, domain.Intersect(ground.Between(middle+1, in.Hi)))
	return halves, nil
}

// variedDraw searches from random values, which favours some solutions over others.
func (p *part) variedDraw(m *work.Meter, random *rand.Rand) (draw, error) {
	problem, err := p.plain(m)
	if err != nil {
		return nil, err
	}
	probes := &prober{problem: problem, options: p.options}
	next := func(m *work.Meter) (ground.Solution, error) {
		var wishes []engine.Hint
		for _, v := range random.Perm(len(problem.Vars)) {
			if domain := problem.Vars[v].Domain; domain.Finite() {
				wishes = append(wishes, engine.Hint{Var: ground.VarID(v), Value: domain.Random(random)})
			}
		}
		probes.options.Seed = random.Uint64()
		solution, err := probes.solve(m, nil, wishes)
		if err == nil && solution.Ints == nil {
			err = errUnsat
		}
		return solution, p.blame(err)
	}
	_, err = next(m)
	return oneByOne(next), err
}
