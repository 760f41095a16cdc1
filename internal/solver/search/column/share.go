package column

import (
	"math"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Shares of the work, where that of most subsolvers is 1.
const (
	leading  = 16 // leaves little to the others
	bounding = 2
	trailing = 0.25
	idle     = 0.05
)

// usualCompileWork returns a few times what compiling takes where a problem suits the method, as a rota does.
func usualCompileWork(p *ground.Problem) int64 {
	const perNode, least = 30, 5 * work.Millisecond
	var size int64
	for i := range p.Constraints {
		size += int64(p.Constraints[i].Expr.Size)
	}
	for _, term := range p.Terms() {
		size += int64(term.Expr.Size)
	}
	return least + perNode*size
}

// openingShare holds until there is a solution or a dive to judge by. It falls quickly once that has taken more
// than the usual work, since a diagram that is slow to compile seldom fits in the end.
func (s *search) openingShare(used, usual int64) float64 {
	part := min(float64(usual)/float64(used+1), 1)
	if part < 1 && !s.proves {
		return idle // one thread is enough to find out
	}
	return max(s.opening*part*part, idle)
}

// share is large while the method is doing well: it has the best solution, or its own dives come close to that.
// It is smaller if only its bound is the best and leaves a small gap, and fades while nothing improves.
func (s *search) share() float64 {
	const (
		faded, patience = 0.125, 2 * work.Second
		firstDive       = 10 // times the usual work of compiling
	)
	if s.dives == 0 && s.ownBest == math.MaxInt64 {
		return s.openingShare(s.Meter.Used(), firstDive*s.compileWork)
	}
	share, best := trailing, s.cutoff()
	near := max(best, -best)/10 + 2
	switch {
	case s.dives == 0:
		share = s.opening
	case s.Best() == nil:
	case s.ownBest <= best || s.bestDive <= best+near:
		share = leading
	case s.proves && s.ownBound >= max(s.Bound(), best-near):
		share = bounding
	}
	return share * min(max(float64(patience+s.gainedAt)/float64(s.Meter.Used()-s.gainedAt+1), faded), 1)
}
