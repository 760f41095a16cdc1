package temporal

import (
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/temporal/distnet"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// enumerateInfinite streams distinct solutions of a network that has infinitely many.
func (n *Network) enumerateInfinite(m *work.Meter, yield func(ground.Solution) bool) error {
	n, err := n.onShortestDecimals(m)
	for err == nil {
		var f frame
		if f, err = n.frame(m); err != nil {
			break
		}
		switch {
		case slices.Contains(f.after, distnet.Infinite):
			return n.slide(m, f.after, 1, yield)
		case slices.Contains(f.before, distnet.Infinite):
			return n.slide(m, f.before, -1, yield)
		case f.infinite():
			return n.blend(m, f.after, yield)
		}
		// This grid holds only one value for each real point; a finer one holds more.
		n, err = n.onGrid(m, new(big.Int).Mul(n.scale, ten))
	}
	return err
}

// slide moves all the points that have no limit on one side further and further that way.
func (n *Network) slide(m *work.Meter, limits []distnet.Length, step int64, yield func(ground.Solution) bool) error {
	s, err := n.schedule(m)
	if err != nil {
		return err
	}
	for m.Spend(int64(1+len(s.Ints))) && yield(s) {
		for v := range ground.VarID(len(s.Ints)) {
			switch {
			case limits[v] != distnet.Infinite:
			case n.isReal(v):
				m.Spend(30)
				s.Reals[v] = new(big.Rat).Add(s.Reals[v], big.NewRat(step, 1))
			default:
				s.Ints[v] += step
				if s.Ints[v] == ground.NegInf || s.Ints[v] == ground.PosInf {
					return n.overflowAt(v)
				}
			}
		}
	}
	return m.Err()
}

// blend moves the real points from earliest toward latest by tenths of the way, then hundredths, and so on.
func (n *Network) blend(m *work.Meter, latest []distnet.Length, yield func(ground.Solution) bool) error {
	first, err := n.schedule(m)
	if err != nil || !yield(first) {
		return err
	}
	s := first.Clone()
	for parts := int64(10); ; parts *= 10 {
		for part := int64(1); part < parts; part++ {
			if part%10 == 0 {
				continue
			}
			for v, from := range first.Reals {
				if !m.Spend(100) {
					return m.Err()
				}
				if from != nil {
					at := new(big.Rat).SetFrac(latest[v].Big(), n.scale)
					s.Reals[v] = at.Sub(at, from).Mul(at, big.NewRat(part, parts)).Add(at, from)
				}
			}
			if !yield(s) {
				return nil
			}
		}
	}
}
