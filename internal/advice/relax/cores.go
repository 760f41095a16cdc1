package relax

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A core is some of the entries that may be given up, by their positions, of which at least one must be.
type core []int

// byCores bounds the objectives by implicit hitting sets.
//
// Cores that share no entry each cost an entry, and their least misses add up. Then a smallest set
// that hits every core so far is given up: the rest either conflict, which is one more core, or have a best solution.
func (s *search) byCores(m *work.Meter) error {
	var cores []core
	used, leastMiss := make([]bool, len(s.soft.entries)), new(big.Rat)
	for {
		found, overshoot, err := s.findCore(m, used)
		if err != nil || found != nil && len(found) == 0 {
			return err
		}
		if found == nil {
			break
		}
		cores = append(cores, found)
		for _, i := range found {
			used[i] = true
		}
		s.raise(s.soft.countRank, big.NewRat(int64(len(cores)), 1))
		if s.soft.amountRank >= 0 {
			leastMiss = new(big.Rat).Add(leastMiss, s.leastMiss(m, found, overshoot))
			s.raise(s.soft.amountRank, leastMiss)
		}
		if s.soft.amountRank > 0 && len(cores) == 1 && overshoot == nil {
			s.boundMiss(m)
		}
	}
	for fewest := len(cores); ; {
		givenUp, size, err := s.hittingSet(m, cores, fewest)
		if err != nil {
			return err
		}
		fewest = size
		s.raise(s.soft.countRank, big.NewRat(int64(fewest), 1))
		found, _, err := s.findCore(m, givenUp)
		if err != nil {
			return err
		}
		if found == nil {
			result, err := plan.New(s.soft.restricted(givenUp), s.Options).Solve(m, s.offer)
			if result.Status == engine.Optimal && s.soft.amountRank >= 0 && s.soft.missIsOvershoot(givenUp) {
				s.raise(s.soft.amountRank, result.Bound)
			}
			return err
		}
		cores = append(cores, found)
	}
}

// boundMiss briefly minimises the total miss alone. Unlike the number of entries it often has a tight linear relaxation.
func (s *search) boundMiss(m *work.Meter) {
	const briefly = 500 * work.Millisecond
	options := s.Options
	options.Bounded = func(_ int, bound *big.Rat) { s.raise(s.soft.amountRank, bound) }
	m.Within(briefly, func(m *work.Meter) {
		// What it finds reaches the search through the callbacks.
		_, _ = plan.New(s.soft.WithObjectives(s.soft.Ranked()[s.soft.amountRank]), options).Solve(m, s.offer)
	})
}

// findCore returns a core without the marked entries, or nil if the others can all hold. It is empty if what must hold cannot.
// A cycle of distances comes with its overshoot.
func (s *search) findCore(m *work.Meter, without []bool) (found core, overshoot *big.Rat, err error) {
	const leastShrinking, shrinkingPerProof = 20 * work.Millisecond, 1
	model := &ground.Model{Declared: s.soft.Vars}
	model.Vars = s.soft.Vars
	var positions []int // by instance; -1 for what must hold
	add := func(position int, statement *ground.Statement, constraints []ground.Constraint) {
		for _, c := range constraints {
			c.Instance = int32(len(positions))
			model.Constraints = append(model.Constraints, c)
		}
		positions, model.Instances = append(positions, position), append(model.Instances, ground.Instance{Statement: statement})
	}
	add(-1, nil, s.soft.Constraints)
	for i, e := range s.soft.entries {
		if !without[i] {
			add(i, s.Instances[e.instance].Statement, e.constraints)
		}
	}
	m.Spend(int64(4 * len(model.Constraints)))

	before := m.Used()
	conflict, err := s.prover.Prove(m, model)
	if conflict == nil {
		return nil, nil, err
	}
	proof := m.Used() - before
	if err := conflict.DropStatements(m); err != nil {
		return nil, nil, err
	}
	// It stays a conflict wherever the shrinking stops.
	m.Within(leastShrinking+shrinkingPerProof*proof, func(m *work.Meter) { _ = conflict.Minimise(m) })
	found = core{}
	for _, instance := range conflict.Entries {
		if positions[instance] >= 0 {
			found = append(found, positions[instance])
		}
	}
	return found, conflict.Overshoot(), m.Err()
}

// leastMiss returns a bound on the total miss of a core's entries: from its overshoot, or else a brief attempt to minimise it.
func (s *search) leastMiss(m *work.Meter, c core, overshoot *big.Rat) (bound *big.Rat) {
	const briefly = 50 * work.Millisecond
	var b ground.Builder
	misses, step := make([]*ground.Expr, len(c)), s.soft.unit
	for i, position := range c {
		misses[i], step = s.soft.entries[position].miss, min(step, s.soft.entries[position].leastStep)
	}
	if overshoot != nil && step > 0 {
		return new(big.Rat).Mul(overshoot, big.NewRat(step, 1))
	}
	m.Within(briefly, func(m *work.Meter) {
		result, _ := plan.New(s.soft.WithObjectives(b.Objective(b.Sum(0, misses...), false)), s.Options).Solve(m, nil)
		bound = result.Bound
	})
	return cmp.Or(bound, new(big.Rat))
}

// hittingSet marks a smallest set of entries with one from each core, given a lower bound on its size.
func (s *search) hittingSet(m *work.Meter, cores []core, atLeast int) (marks []bool, size int, err error) {
	marks, size = s.greedyHittingSet(m, cores)
	if size == atLeast {
		return marks, size, m.Err()
	}
	var b ground.Builder
	problem := &ground.Problem{Vars: slices.Repeat([]ground.Var{{Kind: ground.Bool, Domain: ground.Between(0, 1)}}, len(marks))}
	taken, options := make([]*ground.Expr, len(marks)), s.Options
	options.Start = make([]engine.Hint, len(marks))
	for i, marked := range marks {
		taken[i], options.Start[i] = b.Var(ground.VarID(i), ground.Bool), engine.Hint{Var: ground.VarID(i), Value: ground.Truth(marked).Val}
	}
	for _, c := range cores {
		members := make([]*ground.Expr, len(c))
		for i, position := range c {
			members[i] = taken[position]
		}
		problem.Constraints = append(problem.Constraints, b.Constraint(b.Or(members...), plan.NoInstance))
	}
	problem.Objective = b.Objective(b.Sum(0, taken...), false)
	result, err := plan.New(problem, options).Solve(m, nil)
	if err != nil {
		return nil, 0, err
	}
	for i, value := range result.Solution.Ints {
		marks[i] = value != 0
	}
	return marks, int(problem.Objective.Eval(result.Solution.Ints)), nil
}

// greedyHittingSet takes the entry in the most cores again and again. Of equals it takes the one that can miss by most, which frees most.
func (s *search) greedyHittingSet(m *work.Meter, cores []core) (marks []bool, size int) {
	marks = make([]bool, len(s.soft.entries))
	for cores = slices.Clone(cores); len(cores) > 0 && m.Spend(int64(len(marks))); size++ {
		hits := make([]int, len(marks))
		best := cores[0][0]
		for _, c := range cores {
			for _, i := range c {
				hits[i]++
				if cmp.Or(cmp.Compare(hits[i], hits[best]), cmp.Compare(s.soft.entries[i].greatestMiss, s.soft.entries[best].greatestMiss)) > 0 {
					best = i
				}
			}
			m.Spend(int64(len(c)))
		}
		marks[best] = true
		cores = slices.DeleteFunc(cores, func(c core) bool { return slices.Contains(c, best) })
	}
	return marks, size
}
