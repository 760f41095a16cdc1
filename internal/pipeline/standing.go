package pipeline

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/cspc-lang/cspc/internal/util/wording"
)

// A Standing is how good the best solution so far is, and how good any could be. Each number is nil until it is known.
type Standing struct {
	Objective, Bound *big.Rat // the first objective, as written
	// With Options.Near, these rank first. The Bound is then on the solutions that have the fewest changes.
	Changes, FewestChanges *big.Rat
}

// Gap returns the distance between the objective and its bound, or nil.
func (s Standing) Gap() *big.Rat {
	if s.Objective == nil || s.Bound == nil {
		return nil
	}
	gap := new(big.Rat).Sub(s.Objective, s.Bound)
	return gap.Abs(gap)
}

// RelativeGap returns Gap as a share of the objective, or nil. An objective of 0 has one only if that is its bound too.
func (s Standing) RelativeGap() *big.Rat {
	gap := s.Gap()
	switch {
	case gap == nil || gap.Sign() == 0:
		return gap
	case s.Objective.Sign() == 0:
		return nil
	}
	return gap.Abs(gap.Quo(gap, s.Objective))
}

// String says what is known, as in "objective 607, bound 598, gap 1.5%". It leaves out a bound that has been reached.
func (s Standing) String() string {
	var parts []string
	if s.Changes != nil {
		changes := wording.Count(s.Changes.Num().Int64(), "change")
		if s.FewestChanges != nil && s.FewestChanges.Cmp(s.Changes) != 0 {
			changes += " (at least " + wording.Number(s.FewestChanges) + ")"
		}
		parts = append(parts, changes)
	} else if s.FewestChanges != nil {
		parts = append(parts, "at least "+wording.Count(s.FewestChanges.Num().Int64(), "change"))
	}
	if s.Objective != nil {
		parts = append(parts, "objective "+wording.Number(s.Objective))
	}
	switch gap := s.Gap(); {
	case gap == nil && s.Bound != nil:
		parts = append(parts, "bound "+wording.Number(s.Bound))
	case gap == nil || gap.Sign() == 0:
	case s.RelativeGap() == nil:
		parts = append(parts, "bound "+wording.Number(s.Bound), "gap "+wording.Number(gap))
	default:
		parts = append(parts, "bound "+wording.Number(s.Bound), "gap "+percent(s.RelativeGap()))
	}
	return strings.Join(parts, ", ")
}

// percent spells a positive share with two digits or more. It rounds up, so that a gap never looks smaller than it is.
func percent(share *big.Rat) string {
	value, places := new(big.Rat).Mul(share, big.NewRat(100, 1)), 0
	for ten := big.NewRat(10, 1); value.Cmp(ten) < 0; places++ {
		value.Mul(value, ten)
	}
	up := new(big.Int).Add(value.Num(), value.Denom())
	up.Quo(up.Sub(up, big.NewInt(1)), value.Denom())
	return wording.Number(new(big.Rat).SetFrac(up, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil))) + "%"
}

// A Gap is how close to the best an objective must be proved to be. The zero value asks for the best.
type Gap struct {
	Size     *big.Rat
	Relative bool // Size is a share of the objective
}

// UnmarshalText reads an amount, as in "5", or a share, as in "1.5%".
func (g *Gap) UnmarshalText(text []byte) error {
	digits, relative := strings.CutSuffix(strings.TrimSpace(string(text)), "%")
	if strings.ContainsFunc(digits, func(r rune) bool { return r != '.' && (r < '0' || r > '9') }) {
		digits = ""
	}
	size, valid := new(big.Rat).SetString(digits)
	if !valid {
		return fmt.Errorf("%q is not an amount such as 5, or a share such as 1.5%%", text)
	}
	if relative {
		size.Quo(size, big.NewRat(100, 1))
	}
	*g = Gap{size, relative}
	return nil
}

// reached reports whether a standing is close enough.
func (g Gap) reached(s Standing) bool {
	gap := s.Gap()
	if g.Relative {
		gap = s.RelativeGap()
	}
	return g.Size != nil && gap != nil && gap.Cmp(g.Size) <= 0
}
