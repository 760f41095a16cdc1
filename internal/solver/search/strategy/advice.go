package strategy

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
)

// Advice is the modeller's order of decisions. A searcher that has it follows it until all its variables are fixed.
type Advice struct {
	steps     []advised // by rank
	firstOpen []int     // by level: every step before this one was fixed when that level's decision was made
	random    *rand.Rand
}

type advised struct {
	ground.Branching
	v core.Var
}

// NewAdvice returns the advice on a problem's variables, or nil if there is none.
func NewAdvice(p *ground.Problem, random *rand.Rand) *Advice {
	a := &Advice{random: random}
	for v, variable := range p.Vars {
		if variable.Branching.Rank > 0 {
			a.steps = append(a.steps, advised{variable.Branching, encode.Var(ground.VarID(v))})
		}
	}
	if a.steps == nil {
		return nil
	}
	slices.SortStableFunc(a.steps, func(x, y advised) int { return cmp.Compare(x.Rank, y.Rank) })
	return a
}

// decideAsAdvised makes the next decision of the advice, and reports false if it has none left.
func (s *Searcher) decideAsAdvised() bool {
	a, first := s.Advice, 0
	a.firstOpen = a.firstOpen[:min(len(a.firstOpen), s.Level())]
	if len(a.firstOpen) > 0 {
		first = a.firstOpen[len(a.firstOpen)-1]
	}
	for ; first < len(a.steps) && s.Fixed(a.steps[first].v); first++ {
		s.Work++
	}
	for len(a.firstOpen) < s.Level() {
		a.firstOpen = append(a.firstOpen, 0) // a level of assumptions
	}
	a.firstOpen = append(a.firstOpen, first)
	if first == len(a.steps) {
		return false
	}
	step := s.chooseInStage(a.steps[first:])
	s.Stats.Nodes++
	s.decided = step.v
	s.Decide(s.advisedBranch(step))
	return true
}

// chooseInStage returns the best open step in the stage of the first, which is open.
func (s *Searcher) chooseInStage(steps []advised) advised {
	best := steps[0]
	if best.Variable == ground.InputOrder {
		return best
	}
	most := s.merit(best)
	for _, step := range steps[1:] {
		s.Work++
		if step.Stage != best.Stage {
			break
		}
		if s.Fixed(step.v) {
			continue
		}
		if merit := s.merit(step); merit > most {
			best, most = step, merit
		}
	}
	return best
}

func (s *Searcher) merit(step advised) float64 {
	switch step.Variable {
	case ground.FewestValues:
		return -float64(s.Size(step.v))
	case ground.MostValues:
		return float64(s.Size(step.v))
	case ground.SmallestValue:
		return -float64(s.Min(step.v.Plus()))
	case ground.LargestValue:
		return float64(s.Max(step.v.Plus()))
	default:
		return s.weights.Score(s.Encoding, step.v)
	}
}

func (s *Searcher) advisedBranch(step advised) core.Literal {
	x := step.v.Plus()
	lo, hi := s.Min(x), s.Max(x)
	cut := lo + int64(uint64(hi-lo)/2)
	switch step.Value {
	case ground.LeastFirst:
		return s.AtMost(x, lo)
	case ground.GreatestFirst:
		return s.AtLeast(x, hi)
	case ground.LowerHalfFirst:
		return s.AtMost(x, cut)
	case ground.UpperHalfFirst:
		return s.AtLeast(x, cut+1)
	case ground.RandomFirst:
		cut = lo + int64(s.Advice.random.Uint64N(uint64(hi-lo)+1))
	case ground.MiddleFirst:
	}
	if differs, told := s.Differs(step.v, cut); told && !s.Holds(differs) {
		return differs.Not()
	}
	if cut == lo {
		return s.AtMost(x, lo)
	}
	return s.AtLeast(x, cut)
}
