package search

import (
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// only returns p with just the constraints that are always on or in the groups.
func only(p *ground.Problem, groupOf, groups []int32) *ground.Problem {
	part := &ground.Problem{Vars: p.Vars}
	for i, c := range p.Constraints {
		if groupOf[i] < 0 || slices.Contains(groups, groupOf[i]) {
			part.Constraints = append(part.Constraints, c)
		}
	}
	return part
}

func TestOracleAgreesWithBruteForce(t *testing.T) {
	for seed := range 200 * *effort {
		s := newSketch(seed)
		p := groundtest.Random(seed, groundtest.Shape{Vars: 5, Constraints: 30, Arity: 4})
		if seed%5 == 0 {
			families[[]string{"machine", "arithmetic", "elements", "sums", "knapsacks", "assignment", "depots"}[seed%7]](s)
			p = &s.problem
		}
		encoded := p
		if wide := widened(p, []int64{0, 70, 5000}[seed/3%3], ^uint64(0)); wide != nil && seed/3%3 > 0 {
			encoded = wide
		}
		groupOf := slices.Repeat([]int32{-1}, len(encoded.Constraints))
		for i := range p.Constraints {
			groupOf[i] = s.Int32N(9) - 1
		}
		oracle, err := NewOracle(unlimited(t), encoded, groupOf)
		if err != nil {
			t.Fatal(err)
		}
		if seed%2 == 0 {
			// No question here is hard enough to call for the relaxation.
			if oracle.relaxed, err = oracle.newSearcher(unlimited(t), true); err != nil {
				t.Fatal(err)
			}
			oracle.leader = oracle.relaxed
		}
		for range 5 {
			var groups []int32
			for _, group := range s.Perm(8)[:8-s.IntN(5)] {
				groups = append(groups, int32(group))
			}
			_, _, _ = oracle.Solve(work.New(t.Context(), s.Int64N(3000)), groups[1:]) // being stopped must do no harm
			solution, conflict, err := oracle.Solve(unlimited(t), groups)
			switch {
			case err != nil:
				t.Fatal(err)
			case solution != nil:
				if err := only(p, groupOf, groups).Verify(ground.Solution{Ints: solution}); err != nil {
					t.Fatalf("seed %d: %v", seed, err)
				}
			case slices.ContainsFunc(conflict, func(group int32) bool { return !slices.Contains(groups, group) }):
				t.Fatalf("seed %d: the conflict %v is not among %v", seed, conflict, groups)
			case len(groundtest.Solutions(only(p, groupOf, conflict))) > 0:
				t.Fatalf("seed %d: %v is no conflict", seed, conflict)
			}
		}
	}
}

func TestOracleLeavesOutWhatIsNotInvolved(t *testing.T) {
	s := newSketch(0)
	x := s.vars(4, 0, 1_000_000_000)
	s.require(s.lt(x[0], x[1]))
	s.require(s.lt(x[2], x[3]))
	s.require(s.lt(x[1], x[0]))
	oracle, err := NewOracle(unlimited(t), &s.problem, []int32{0, 1, 2})
	if err != nil {
		t.Fatal(err)
	}
	_, conflict, err := oracle.Solve(work.New(t.Context(), work.Millisecond), []int32{0, 1, 2})
	if err != nil || !slices.Equal(conflict, []int32{0, 2}) {
		t.Errorf("the conflict is %v, %v; want [0 2]", conflict, err)
	}
}
