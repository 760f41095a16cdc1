package temporal

import (
	"errors"
	"math/big"
	"math/bits"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/temporal/distnet"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Network is a consistent system, with its points on a grid. Edge i is limit i.
type Network struct {
	*System
	edges *distnet.Network
	scale *big.Int // grid steps in 1
	fine  *big.Int // grid steps between two neighbouring values that a path's bounds can add up to
	pin   *pin
}

// A pin is the bound to - from <= atMost that holds an objective at its best.
type pin struct {
	from, to ground.VarID
	atMost   *big.Rat
}

// Connect returns the system's network, or else a cycle of limits that contradict each other,
// in which each one's To is the next one's From.
func (s *System) Connect(m *work.Meter) (n *Network, cycle []Limit, err error) {
	if n, err = s.grid(m); err != nil {
		return nil, nil, err
	}
	edges, err := n.lay(m)
	if err == nil && edges == nil {
		return n, nil, nil
	}
	for _, e := range edges {
		cycle = append(cycle, s.Limits[e])
	}
	return nil, cycle, err
}

// grid returns a network without edges.
//
// A strict bound between reals gives up one step of the grid. The grid is so fine that all the
// steps given up along a path are less than any real difference between two paths.
func (s *System) grid(m *work.Meter) (*Network, error) {
	denominator, err := s.denominator(m)
	if err != nil {
		return nil, err
	}
	fine := big.NewInt(1)
	if s.hasReals {
		fine.SetInt64(int64(s.origin()) + 2)
	}
	return &Network{System: s, scale: denominator.Mul(denominator, fine), fine: fine}, nil
}

// denominator returns the least common denominator of the bounds between reals.
func (s *System) denominator(m *work.Meter) (*big.Int, error) {
	common := big.NewInt(1)
	for i := 0; s.hasReals && i < len(s.Limits) && m.Spend(2); i++ {
		l := s.Limits[i]
		if !s.betweenReals(l) || common.IsInt64() && common.Int64()%l.Coef == 0 {
			continue
		}
		m.Spend(50)
		if includeDenominator(common, s.AtMost(l).Value).BitLen() > s.widest() {
			return nil, s.overflow(l)
		}
	}
	return common, m.Err()
}

// includeDenominator multiplies common by as little as makes common * r whole.
func includeDenominator(common *big.Int, r *big.Rat) *big.Int {
	return common.Mul(common, new(big.Rat).Mul(r, new(big.Rat).SetInt(common)).Denom())
}

// widest is the most bits that an edge may have, so that sums of a few paths still fit a Length.
func (s *System) widest() int { return 123 - bits.Len32(uint32(s.origin())) }

func (s *System) overflow(l Limit) error {
	if l.Constraint == FromDomain {
		return s.overflowAt(max(l.From, l.To))
	}
	return &engine.OverflowError{Instance: s.problem.Constraints[l.Constraint].Instance}
}

// overflowAt blames a constraint on v, or failing that the objective.
func (s *System) overflowAt(v ground.VarID) error {
	for _, l := range s.Limits {
		if l.Constraint != FromDomain && (l.From == v || l.To == v) {
			return s.overflow(l)
		}
	}
	return &engine.OverflowError{Instance: -1}
}

// lay makes the edges, each rounded down to the grid, and returns a negative cycle if they have one.
func (n *Network) lay(m *work.Meter) (cycle []distnet.Edge, err error) {
	n.edges = distnet.New(int(n.origin())+1, len(n.Limits)+1)
	all := make([]distnet.Edge, 0, len(n.Limits)+1)
	for _, l := range n.Limits {
		length, fits := n.length(m, l)
		if !fits {
			return nil, n.overflow(l)
		}
		all = append(all, n.edges.Define(n.point(l.From), n.point(l.To), length))
		if !m.Spend(2) {
			return nil, m.Err()
		}
	}
	if n.pin != nil {
		length, fits := n.steps(End{Value: n.pin.atMost})
		if !fits {
			return nil, &engine.OverflowError{Instance: -1}
		}
		all = append(all, n.edges.Define(n.point(n.pin.from), n.point(n.pin.to), length))
	}
	return n.edges.AddAll(m, all)
}

func (n *Network) length(m *work.Meter, l Limit) (length distnet.Length, fits bool) {
	switch {
	case !n.hasReals:
		return distnet.Of(l.IntegerBound()), true
	case n.scale.IsInt64() && n.scale.Int64()%l.Coef == 0 && n.betweenReals(l):
		length = distnet.Product(l.Bound, n.scale.Int64()/l.Coef)
		if l.Strict {
			length = length.Minus(distnet.Of(1))
		}
		return length, length.BitLen() <= n.widest()
	}
	m.Spend(50)
	return n.steps(n.AtMost(l))
}

// steps returns the most grid steps that an upper bound allows.
func (n *Network) steps(atMost End) (length distnet.Length, fits bool) {
	steps := new(big.Int).Mul(atMost.Value.Num(), n.scale)
	if atMost.Open {
		steps.Sub(steps, big.NewInt(1))
	}
	length, fits = distnet.OfBig(steps.Div(steps, atMost.Value.Denom()))
	return length, fits && length.BitLen() <= n.widest()
}

// onGrid returns the same system with so many grid steps in 1, or nil if no solution lies on that grid.
func (n *Network) onGrid(m *work.Meter, scale *big.Int) (*Network, error) {
	other := &Network{System: n.System, scale: scale, fine: big.NewInt(1), pin: n.pin}
	if cycle, err := other.lay(m); cycle != nil || err != nil {
		return nil, err
	}
	return other, nil
}

// onShortestDecimals moves to the coarsest grid of tenths, hundredths and so on that holds every
// decimal bound and some solution. Only if there is none, as for 3 * x == 1, does it take thirds and the like.
func (n *Network) onShortestDecimals(m *work.Meter) (*Network, error) {
	if !n.hasReals {
		return n, nil
	}
	denominator := new(big.Int).Quo(n.scale, n.fine)
	if n.pin != nil {
		includeDenominator(denominator, n.pin.atMost)
	}
	places, _ := new(big.Rat).SetFrac(big.NewInt(1), denominator).FloatPrec()
	decimal := new(big.Int).Exp(ten, big.NewInt(int64(places)), nil)
	whole := includeDenominator(new(big.Int).Set(decimal), new(big.Rat).SetFrac(big.NewInt(1), denominator))
	fineEnough := new(big.Int).Mul(whole, n.fine)
	for _, scale := range []*big.Int{decimal, whole} {
		for last := false; !last; scale = new(big.Int).Mul(scale, ten) {
			if other, err := n.onGrid(m, scale); other != nil || err != nil {
				return other, err
			}
			last = scale.Cmp(fineEnough) >= 0
		}
	}
	return nil, errors.New("internal error: a consistent network has no solution on its own grid")
}

var ten = big.NewInt(10)
