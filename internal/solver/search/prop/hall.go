package prop

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// A Point is a sign of a variable plus a constant. Its bounds and the constant are less than MaxSafeMagnitude in size.
type Point struct {
	X      core.Slot
	Offset int64
}

func (p Point) min(s *core.Solver) int64 { return s.Min(p.X) + p.Offset }
func (p Point) max(s *core.Solver) int64 { return s.Max(p.X) + p.Offset }

// becauseWithin gives as a reason that p is in lo..hi.
func (p Point) becauseWithin(s *core.Solver, lo, hi int64) {
	s.BecauseMin(p.X, lo-p.Offset)
	s.BecauseMax(p.X, hi-p.Offset)
}

// hallIntervals raises the lower bounds of an alldifferent. In order of upper bound, each point takes the
// least value that is free. A block of taken values that reaches that upper bound is full for all who follow.
type hallIntervals struct {
	backoff
	points []Point
	guard  core.Literal
	// Beside TakenValues it is redundant. It then rests while it finds no conflict, and gives no long reasons for bounds.
	redundant bool
	repeats   bool    // two points have the same variable, so that a change to one spoils the order
	blocks    []block // ascending, and not touching
	full      []block
}

type block struct{ lo, hi int64 }

// AddBoundsAllDifferent adds that no two points are equal, by reasoning on bounds alone.
func AddBoundsAllDifferent(s *core.Solver, points []Point, guard core.Literal, redundant bool) {
	mirrored, vars := make([]Point, len(points)), map[core.Var]bool{}
	for i, p := range points {
		mirrored[i], vars[p.X.Var()] = Point{p.X.Neg(), -p.Offset}, true
	}
	for _, side := range [2][]Point{points, mirrored} {
		id := s.Add(&hallIntervals{points: side, guard: guard, redundant: redundant, repeats: len(vars) < len(points)}, core.Costly, false)
		s.OnHolds(id, guard)
		for _, p := range side {
			s.OnBounds(id, p.X.Var())
		}
	}
}

// reaching returns the place of the first block that does not end before a value.
func reaching(blocks []block, value int64) int {
	at, _ := slices.BinarySearchFunc(blocks, value, func(b block, value int64) int { return cmp.Compare(b.hi, value) })
	return at
}

func (h *hallIntervals) Propagate(s *core.Solver) bool {
	if s.Fails(h.guard) || h.redundant && s.Level() > 0 && h.skip() {
		return true
	}
	consistent := h.sweep(s)
	h.record(!consistent, int64(8*len(h.points)))
	return consistent
}

func (h *hallIntervals) sweep(s *core.Solver) bool {
	slices.SortFunc(h.points, func(a, b Point) int { return cmp.Compare(a.max(s), b.max(s)) })
	s.Work += int64(8 * len(h.points))
	h.blocks, h.full = h.blocks[:0], h.full[:0]
	for i, p := range h.points {
		lo, hi := p.min(s), p.max(s)
		var b block
		h.blocks, b = takeFrom(h.blocks, lo)
		if b.hi > hi {
			h.becauseFilled(s, h.points[:i+1], block{b.lo, hi})
			return s.Conclude(h.guard.Not())
		}
		if at := reaching(h.full, lo); at < len(h.full) && h.full[at].lo <= lo && h.mayPush(s, h.full[at]) {
			full := h.full[at]
			if s.Level() > 0 {
				h.becauseFilled(s, h.points[:i], full)
			}
			s.Because(h.guard)
			s.BecauseMin(p.X, full.lo-p.Offset)
			if !s.Conclude(s.AtLeast(p.X, full.hi+1-p.Offset)) {
				return false
			}
			if h.repeats {
				return true
			}
		}
		if b.hi == hi {
			h.full = append(h.full[:reaching(h.full, b.lo)], b)
		}
	}
	return true
}

func (h *hallIntervals) mayPush(s *core.Solver, full block) bool {
	const longestReason = 8
	return s.Holds(h.guard) && (!h.redundant || s.Level() == 0 || full.hi-full.lo < longestReason && len(h.points) < mostPushed)
}

// mostPushed is the most points whose bounds a redundant propagator moves during search, since each reason takes a look at them all.
const mostPushed = 500

// takeFrom marks the least free value from lo on, and also returns the block that it is then in.
func takeFrom(blocks []block, lo int64) ([]block, block) {
	at := reaching(blocks, lo-1)
	if at < len(blocks) && blocks[at].lo <= lo {
		blocks[at].hi++
	} else {
		blocks = slices.Insert(blocks, at, block{lo, lo})
	}
	if next := at + 1; next < len(blocks) && blocks[next].lo == blocks[at].hi+1 {
		blocks[at].hi = blocks[next].hi
		blocks = slices.Delete(blocks, next, next+1)
	}
	return blocks, blocks[at]
}

func (h *hallIntervals) becauseFilled(s *core.Solver, points []Point, b block) {
	s.Work += int64(len(points))
	for _, p := range points {
		if p.min(s) >= b.lo && p.max(s) <= b.hi {
			p.becauseWithin(s, b.lo, b.hi)
		}
	}
}
