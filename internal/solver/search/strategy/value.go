package strategy

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
)

// Phases are the values that variables would like to take.
type Phases []int64

// noPhase is below every value, so that a variable without a wish takes its least.
const noPhase = ground.NegInf

// NewPhases wishes for the least values, except where the objective gains from the greatest.
func NewPhases(e *encode.Encoding) Phases {
	phases := slices.Repeat(Phases{noPhase}, e.Vars())
	phases.lean(e)
	return phases
}

func (p Phases) lean(e *encode.Encoding) {
	for _, x := range e.ObjectivePolarity {
		p[x.Var()] = noPhase
		if x == x.Var().Minus() {
			p[x.Var()] = ground.PosInf
		}
	}
}

// Branch returns a literal that narrows the open variable v towards its phase. If halve, a wide domain is
// only cut in two, since trying its values one by one might take as many conflicts as it has values.
func (p Phases) Branch(e *encode.Encoding, v core.Var, halve bool) core.Literal {
	x, wish := v.Plus(), p[v]
	lo, hi := e.Min(x), e.Max(x)
	if wish == noPhase && hi == 1 {
		if d, isOrder := e.Orders[v]; isOrder && e.Min(d.To) <= e.Min(d.From) {
			wish = 1 // whichever can start earlier goes first
		}
	}
	if e.Distinct != nil {
		wish = freeValue(e, v, wish)
	}
	if e.Small(v) || e.Enums[v] != nil {
		if is := valueLiteral(e, v, min(max(wish, lo), hi)); !e.Fails(is) && !e.Holds(is) {
			return is
		}
		return e.AtMost(x, lo)
	}
	switch middle := lo + int64(uint64(hi-lo)/2); {
	case halve && wish > middle:
		return e.AtLeast(x, middle+1)
	case halve:
		return e.AtMost(x, middle)
	case wish >= hi:
		return e.AtLeast(x, hi)
	}
	return e.AtMost(x, max(wish, lo))
}

// freeValue returns a value near the wish that v's large alldifferents have left, if a few rounds of asking them find one.
func freeValue(e *encode.Encoding, v core.Var, wish int64) int64 {
	const rounds = 64
	wish = min(max(wish, e.Min(v.Plus())), e.Max(v.Plus()))
	for range rounds {
		asked := wish
		for _, member := range e.Distinct[v] {
			wish = member.Of.Free(e.Solver, member.Item, wish)
			e.Work += 5
		}
		if wish == asked {
			break
		}
	}
	return wish
}

// valueLiteral returns the literal that v, whose values are told apart, has the given one.
func valueLiteral(e *encode.Encoding, v core.Var, value int64) core.Literal {
	if e.Small(v) {
		return v.In(e.AtLeast(v.Plus(), value).Mask() & e.AtMost(v.Plus(), value).Mask())
	}
	enum := e.Enums[v]
	if label, found := slices.BinarySearch(enum.Values, value); found {
		return enum.Is(label)
	}
	return core.False
}
