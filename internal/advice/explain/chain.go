package explain

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A chain is a cycle as people read it: one claim about how far a point is from another,
// and the hops from the one to the other, which add up to something else.
type chain struct {
	*Conflict
	claim hop
	hops  []hop
}

// A hop bounds to - from, from below or above. Its total is the same bound from the start of the chain.
type hop struct {
	from, to     ground.VarID
	bound, total temporal.End
	lower        bool
	entry        int32
}

// chain returns nil unless the conflict is a cycle of two or more steps between numbers.
func (c *Conflict) chain() *chain {
	notANumber := func(s step) bool {
		if s.to == ground.Origin {
			return false
		}
		kind := c.Model.Declared[s.to].Kind
		return kind != ground.Int && kind != ground.Real
	}
	if len(c.cycle) < 2 || slices.ContainsFunc(c.cycle, notANumber) {
		return nil
	}
	at := c.pivot()
	claim, rest := c.cycle[at], slices.Concat(c.cycle[at+1:], c.cycle[:at])
	// Read it so that it starts from the origin, or else so that the claimed distance is not negative.
	demands := claim.from != ground.Origin && (claim.to == ground.Origin || claim.atMost.Value.Sign() < 0)
	if !demands {
		slices.Reverse(rest)
	}
	ch := &chain{Conflict: c, claim: claim.hop(demands)}
	total := temporal.End{Value: new(big.Rat)}
	for _, s := range rest {
		h := s.hop(!demands)
		total = temporal.End{Value: new(big.Rat).Add(total.Value, h.bound.Value), Open: total.Open || h.bound.Open}
		h.total = total
		ch.hops = append(ch.hops, h)
	}
	return ch
}

func (s step) hop(lower bool) hop {
	if lower {
		return hop{from: s.to, to: s.from, bound: s.atMost.Neg(), lower: true, entry: s.entry}
	}
	return hop{from: s.from, to: s.to, bound: s.atMost, entry: s.entry}
}

// pivot picks the claim: the largest bound, which is usually the deadline. If the cycle
// passes the origin it is one of the two bounds there, so that the totals are plain values.
func (c *Conflict) pivot() int {
	absolute := func(s step) bool { return s.from == ground.Origin || s.to == ground.Origin }
	anchored := slices.ContainsFunc(c.cycle, absolute)
	best, largest, size := -1, new(big.Rat), new(big.Rat)
	for i, s := range c.cycle {
		if anchored && !absolute(s) {
			continue
		}
		if order := size.Abs(s.atMost.Value).Cmp(largest); best < 0 || order > 0 || order == 0 && s.entry > c.cycle[best].entry {
			best = i
			largest.Set(size)
		}
	}
	return best
}

// quantity spells a bound, as in "at least 3".
func quantity(bound temporal.End, lower bool) string {
	words := [2]string{"at most ", "less than "}
	if lower {
		words = [2]string{"at least ", "more than "}
	}
	if bound.Open {
		return words[1] + wording.Number(bound.Value)
	}
	return words[0] + wording.Number(bound.Value)
}

// says puts a hop in words, as in "s is at least 10 after p".
func (ch *chain) says(h hop) string {
	if h.from == ground.Origin {
		return ch.Model.VarName(h.to) + " is " + quantity(h.bound, h.lower)
	}
	relation := quantity(h.bound, h.lower) + " after"
	switch sign := h.bound.Value.Sign(); {
	case sign < 0:
		relation = quantity(h.bound.Neg(), !h.lower) + " before"
	case sign > 0:
	case h.bound.Open && h.lower:
		relation = "after"
	case h.bound.Open:
		relation = "before"
	case h.lower:
		relation = "not before"
	default:
		relation = "not after"
	}
	return ch.Model.VarName(h.to) + " is " + relation + " " + ch.Model.VarName(h.from)
}

func (ch *chain) spanOf(h hop) diag.Span {
	if h.entry == fromDomain {
		return ch.Model.DeclarationOf(max(h.from, h.to)).DomainSpan
	}
	return ch.Model.Instances[h.entry].Statement.Node.Span()
}

// source says where a hop comes from, as in "line 4, i = 2".
func (ch *chain) source(h hop) string {
	text := ch.Model.Lines(ch.spanOf(h))
	if h.entry == fromDomain {
		return text + ", its domain"
	}
	if where := ch.Model.Instances[h.entry].Where(); where != "" {
		text += ", " + where + ch.fromRows(h.entry)
	}
	return text
}

// sentence sums the chain up, as in "s is at least 10 after p (line 4), but lines 5, 6 and 7 allow at most 9".
func (ch *chain) sentence() string {
	spans := make([]diag.Span, len(ch.hops))
	for i, h := range ch.hops {
		spans[i] = ch.spanOf(h)
	}
	lines := ch.Model.Lines(spans...)
	verb, last := "need", ch.hops[len(ch.hops)-1]
	if ch.claim.lower {
		verb = "allow"
	}
	if !strings.HasPrefix(lines, "lines") && !strings.Contains(lines, ", and line") {
		verb += "s"
	}
	claim := ch.Model.VarName(ch.claim.to) + " is " + quantity(ch.claim.bound, ch.claim.lower)
	if ch.claim.from != ground.Origin {
		claim += " after " + ch.Model.VarName(ch.claim.from)
	}
	return fmt.Sprintf("%s (%s), but %s %s %s", claim, ch.source(ch.claim), lines, verb, quantity(last.total, last.lower))
}

// sum spells what the i-th hop adds, as in "7 - 5 = 2".
func (ch *chain) sum(i int) string {
	h := ch.hops[i]
	if i == 0 {
		return wording.Number(h.total.Value)
	}
	sign, size := "+", new(big.Rat).Abs(h.bound.Value)
	if h.bound.Value.Sign() < 0 {
		sign = "-"
	}
	return fmt.Sprintf("%s %s %s = %s", wording.Number(ch.hops[i-1].total.Value), sign, wording.Number(size), wording.Number(h.total.Value))
}
