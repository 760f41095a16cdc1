package temporal

import (
	"math/big"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/temporal/distnet"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// FromDomain is the Constraint of a limit that is one end of a domain.
const FromDomain int32 = -1

// A Limit is a bound on a distance, with the constraint that sets it.
type Limit struct {
	ground.Distance
	Constraint int32
}

// A System is what a problem says about distances. The problem's other constraints are left out.
type System struct {
	Limits  []Limit // in order of constraint, and then the domains'
	LeftOut int     // constraints of other kinds
	Holes   int     // domains of which only the two ends were used

	problem  *ground.Problem
	hasReals bool
}

// Read collects the distance constraints and the ends of the domains of any problem.
func Read(m *work.Meter, p *ground.Problem) (*System, error) {
	s := &System{problem: p, Limits: make([]Limit, 0, 2*(len(p.Constraints)+len(p.Vars)))}
	var distances []ground.Distance
	var ok bool
	for i := range p.Constraints {
		e := p.Constraints[i].Expr
		if !m.Spend(8 + int64(e.Size)) {
			return nil, m.Err()
		}
		if e.IsConst(0) {
			distances = append(distances[:0], ground.Distance{From: ground.Origin, To: ground.Origin, Coef: 1, Bound: -1})
		} else if distances, ok = ground.AppendDistances(distances[:0], e); !ok {
			s.LeftOut++
		}
		for _, d := range distances {
			s.Limits = append(s.Limits, Limit{d, int32(i)})
		}
	}
	for v, variable := range p.Vars {
		s.readDomain(ground.VarID(v), variable)
	}
	m.Spend(2 * int64(len(p.Vars)))
	return s, m.Err()
}

func (s *System) readDomain(v ground.VarID, variable ground.Var) {
	if variable.Kind == ground.Real {
		s.hasReals = true
		return
	}
	if len(variable.Domain) > 1 {
		s.Holes++
	}
	hull := s.problem.Hull(v)
	if len(variable.Domain) == 0 {
		hull.Lo = hull.Hi + 1
	}
	if hull.Lo != ground.NegInf {
		s.Limits = append(s.Limits, Limit{ground.Distance{From: v, To: ground.Origin, Coef: 1, Bound: -hull.Lo}, FromDomain})
	}
	if hull.Hi != ground.PosInf {
		s.Limits = append(s.Limits, Limit{ground.Distance{From: ground.Origin, To: v, Coef: 1, Bound: hull.Hi}, FromDomain})
	}
}

// Exact reports whether the limits say all that the problem does.
func (s *System) Exact() bool { return s.LeftOut == 0 && s.Holes == 0 }

// With returns a system of other limits on the same points.
func (s *System) With(limits []Limit) *System {
	other := *s
	other.Limits = limits
	return &other
}

// AtMost returns the greatest value that l allows its To - From. Between integers it is never open.
func (s *System) AtMost(l Limit) End {
	if s.betweenReals(l) {
		return End{big.NewRat(l.Bound, l.Coef), l.Strict}
	}
	return End{Value: big.NewRat(l.IntegerBound(), 1)}
}

func (s *System) isReal(v ground.VarID) bool {
	return s.hasReals && v != ground.Origin && s.problem.Vars[v].Kind == ground.Real
}

func (s *System) betweenReals(l Limit) bool { return s.isReal(l.From) || s.isReal(l.To) }

// The origin is the point after the variables.
func (s *System) origin() distnet.Point { return distnet.Point(len(s.problem.Vars)) }

func (s *System) point(v ground.VarID) distnet.Point {
	if v == ground.Origin {
		return s.origin()
	}
	return distnet.Point(v)
}
