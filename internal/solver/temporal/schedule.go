package temporal

import (
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/temporal/distnet"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// schedule returns the earliest solution on the network's grid.
func (n *Network) schedule(m *work.Meter) (ground.Solution, error) {
	times, err := n.earliest(m)
	if err != nil {
		return ground.Solution{}, err
	}
	return n.solution(m, times)
}

// earliest gives each point its least value. Points that have none start
// from 0 if they may, and otherwise come as little before that as they must.
func (n *Network) earliest(m *work.Meter) ([]distnet.Length, error) {
	times, err := n.edges.Distances(m, n.origin(), distnet.Backward)
	if err != nil {
		return nil, err
	}
	var fromZero []distnet.Length
	if slices.Contains(times, distnet.Infinite) {
		fromZero = make([]distnet.Length, len(times))
		for p, before := range times {
			if before != distnet.Infinite {
				fromZero[p] = distnet.Infinite
			}
		}
		if err := n.edges.Spread(m, fromZero, distnet.Backward); err != nil {
			return nil, err
		}
	}
	for p, before := range times {
		if before == distnet.Infinite {
			before = fromZero[p]
		}
		times[p] = before.Neg()
	}
	if fromZero != nil {
		err = n.edges.Spread(m, times, distnet.Forward)
	}
	return times, err
}

// solution converts grid steps to values.
func (n *Network) solution(m *work.Meter, times []distnet.Length) (ground.Solution, error) {
	s := ground.Solution{Ints: make([]int64, n.origin())}
	if n.hasReals {
		s.Reals = make([]*big.Rat, n.origin())
	}
	for v := range ground.VarID(n.origin()) {
		if n.hasReals && !m.Spend(40) {
			return s, m.Err()
		}
		if n.isReal(v) {
			s.Reals[v] = new(big.Rat).SetFrac(times[v].Big(), n.scale)
			continue
		}
		var fits bool
		s.Ints[v], fits = n.integer(times[v])
		if !fits {
			return s, n.overflowAt(v)
		}
	}
	return s, nil
}

// integer converts the grid steps of an integer point, if a variable can hold the result.
func (n *Network) integer(steps distnet.Length) (value int64, fits bool) {
	value, fits = n.whole(steps).Int64()
	return value, fits && value != ground.NegInf && value != ground.PosInf
}

// whole converts grid steps between integer points.
func (n *Network) whole(steps distnet.Length) distnet.Length {
	if n.hasReals {
		steps, _ = distnet.OfBig(new(big.Int).Quo(steps.Big(), n.scale))
	}
	return steps
}
