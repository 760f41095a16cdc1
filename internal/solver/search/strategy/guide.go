package strategy

import (
	"math/rand/v2"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
)

// GuideHere makes search stay close to the solution that the solver stands at, except that it still
// hopes for the best of the objective's terms. It goes back to the root.
func (s *Searcher) GuideHere() {
	s.savePhases()
	s.phases.lean(s.Encoding)
	s.guided = true
	clear(s.conflictsOn)
	s.Rewind(s.floor)
}

// GuideTo is GuideHere for a solution from elsewhere. Propagation finds the values of the encoding's own variables.
func (s *Searcher) GuideTo(values []int64) {
	s.Rewind(0)
	if s.Propagate() != core.Settled {
		return
	}
	s.Open()
	for v, value := range values {
		s.fix(encode.Var(ground.VarID(v)), value)
	}
	s.Propagate() // it may fail, as where the solution is the symmetric image of one that the encoding allows
	s.GuideHere()
	copy(s.phases[encode.Var(0):], values)
	s.phases.lean(s.Encoding)
}

// savePhases makes the value of each fixed variable its phase.
func (s *Searcher) savePhases() {
	s.grow()
	for v := range s.phases {
		if s.Fixed(core.Var(v)) {
			s.phases[v] = s.Value(core.Var(v))
		}
	}
	s.Work += int64(len(s.phases))
}

// fix assumes that v has a value, and reports false if it cannot.
func (s *Searcher) fix(v core.Var, value int64) bool {
	if value < s.Min(v.Plus()) || value > s.Max(v.Plus()) {
		return false
	}
	bounds := s.Equals(v, value)
	if s.Small(v) && s.Fails(valueLiteral(s.Encoding, v, value)) {
		return false
	}
	s.Assume(bounds[0])
	s.Assume(bounds[1])
	return true
}

// Equals returns the two bounds that give v a value of its domain.
func (s *Searcher) Equals(v core.Var, value int64) [2]core.Literal {
	return [2]core.Literal{s.AtMost(v.Plus(), value), s.AtLeast(v.Plus(), value)}
}

// Differs returns the literal that v does not have a value, if its values are told apart.
func (s *Searcher) Differs(v core.Var, value int64) (f core.Literal, ok bool) {
	if !s.Small(v) && s.Enums[v] == nil {
		return f, false
	}
	return valueLiteral(s.Encoding, v, value).Not(), true
}

// SearchFrom looks briefly for a solution with as many of the hinted values as propagation allows, taken in order.
// If there is none, the hints remain as the values to try first.
func (s *Searcher) SearchFrom(hints []engine.Hint) Answer {
	const conflicts = 1000
	s.Rewind(0)
	if s.Propagate() != core.Settled {
		return Paused
	}
	var kept []core.Literal
	for _, hint := range hints {
		v, level := encode.Var(hint.Var), s.Level()
		s.Open()
		if !s.fix(v, hint.Value) || s.Propagate() != core.Settled {
			s.Backtrack(level)
			continue
		}
		bounds := s.Equals(v, hint.Value)
		kept = append(kept, bounds[:]...)
	}
	s.savePhases()
	s.Rewind(0)
	guided := s.guided
	s.guided = true
	defer func() { s.guided = guided }()
	answer := s.Search(kept, conflicts)
	if answer == Impossible {
		answer = s.Search(nil, conflicts)
	}
	return answer
}

// Randomise breaks ties between variables at random, and gives them random phases where the objective has no wish.
func (s *Searcher) Randomise(random *rand.Rand) {
	for i := range s.Problem.Vars {
		v := encode.Var(ground.VarID(i))
		s.weights.of[v] *= 1 + random.Float64()
		switch values := s.Values(v); {
		case s.phases[v] != noPhase:
		case values != nil:
			s.phases[v] = values[random.IntN(len(values))]
		case s.ObjectivePolarity == nil:
			s.phases[v] = s.Min(v.Plus()) + int64(random.Uint64N(max(uint64(s.Max(v.Plus())-s.Min(v.Plus())), 1)))
		}
	}
	s.phases.lean(s.Encoding)
	s.rebuild(s.weights)
}
