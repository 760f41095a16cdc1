package neighbourhood

import (
	"math/rand/v2"

	"github.com/cspc-lang/cspc/internal/ground"
)

// An arm is one kind of neighbourhood, as in a bandit problem, with what it has been worth.
type arm struct {
	shape      shape
	induced    bool // by the relaxation, in place of the shape
	holdsWide  bool
	freesCosts bool    // the variables of the objective are not held at all
	onlyOnes   bool    // of all variables, just those of 0 or 1 that are 1 are held
	part       float64 // of the decisions, that it frees
	tries      int
	gains      float64 // how many recent tries improved the solution
	recent     float64 // how many tries count as recent
	work       float64 // what those took
}

func newArms(s *structure) (arms []arm) {
	const firstPart, mostAtFirst = 0.15, 50
	count := func(test func(ground.VarID) bool) (n int) {
		for _, v := range s.decisions {
			if test(v) {
				n++
			}
		}
		return n
	}
	costs := 0
	for _, term := range s.problem.Terms() {
		if len(term.Scope) == 1 && s.kinds[term.Scope[0]] == plain {
			costs++
		}
	}
	// Where all decisions are of one sort, leaving that sort free would leave the whole problem.
	wides, zeroOnes, all := count(s.isWide), count(s.isZeroOne), len(s.decisions)
	usual := arm{holdsWide: len(s.starts) == 0 && 2*wides > all, part: min(firstPart, mostAtFirst/float64(all))}
	for usual.shape = range shapes {
		if usual.shape == wholeBlocks && len(s.blocks) == 0 || usual.shape == costly && len(s.problem.Terms()) < 2 {
			continue
		}
		arms = append(arms, usual)
		if other := usual; costs > 0 && 2*costs < all {
			other.freesCosts = true
			arms = append(arms, other)
		}
		// Where choices are spelt as rows of 0 and 1, a held 0 bars the way of each choice that is freed.
		if len(s.starts) == 0 && 2*zeroOnes > all {
			arms = append(arms, arm{shape: usual.shape, onlyOnes: true, part: firstPart})
		}
		if other := usual; len(s.starts) == 0 && wides > 1 && wides < all {
			other.holdsWide = !other.holdsWide
			arms = append(arms, other)
		}
	}
	return arms
}

func (a *arm) size(decisions int) int { return min(int(a.part*float64(decisions))+2, decisions) }

// choose tries each arm a few times, and then draws them so that their shares of the work follow their rates of success.
func choose(arms []arm, random *rand.Rand) *arm {
	const trials, benefitOfDoubt = 2, 0.3
	var chosen *arm
	total := 0.0
	for i := range arms {
		a := &arms[i]
		if a.tries < trials {
			return a
		}
		weight := (a.gains + benefitOfDoubt) / a.work * a.recent / a.work
		total += weight
		if random.Float64()*total <= weight {
			chosen = a
		}
	}
	return chosen
}

// review adapts the size in steps that shrink with experience.
func (a *arm) review(exhausted, improved bool, work int64) {
	const memory, firstStep, lastStep, most = 0.98, 0.6, 0.05, 0.95
	a.tries++
	a.gains, a.recent, a.work = memory*a.gains, memory*a.recent+1, memory*a.work+float64(work+1)
	if improved {
		a.gains++
	}
	if step := 1 + max(firstStep/float64(1+a.tries/4), lastStep); exhausted {
		a.part = min(a.part*step, most)
	} else {
		a.part = max(a.part/step, 1e-6)
	}
}
