package simplex

import (
	"math"
	"slices"
)

// A candidate is a variable whose move would help the one that leaves the basis.
type candidate struct {
	ratio  float64 // the cost of a unit of help
	reach  float64 // the help from its whole range
	factor float64 // what the one that leaves gains for a unit of it
	v      int32
}

// harrisRatio is the ratio with the tolerance on its cost.
func (c candidate) harrisRatio() float64 { return c.ratio + dualTolerance/math.Abs(c.factor) }

// ratioTest returns the variable to enter the basis. It reports false if all together cannot make up the lack.
// The cheaper ones, whose whole ranges are not enough, are moved to their other bounds.
func (p *Program) ratioTest(lack float64) (entering candidate, found bool) {
	all := p.findCandidates(lack)
	flips := tooFew(all, lack)
	if flips == len(all) {
		return entering, false
	}
	// Among those that tie within the tolerance, the largest pivot is the safest.
	limit := math.Inf(1)
	for _, c := range all[flips:] {
		limit = min(limit, c.harrisRatio())
	}
	for _, c := range all[flips:] {
		if c.ratio <= limit && math.Abs(c.factor) > math.Abs(entering.factor) {
			entering = c
		}
	}
	for _, c := range all[:flips] {
		if v := &p.vars[c.v]; v.value == v.lo {
			p.move(c.v, v.hi)
		} else {
			p.move(c.v, v.lo)
		}
	}
	if flips > 0 {
		p.followMoves()
	}
	return entering, entering.factor != 0
}

// findCandidates leaves out those that are dearer than one that is enough alone.
func (p *Program) findCandidates(lack float64) []candidate {
	all, limit := p.candidates[:0], math.Inf(1)
	for _, term := range p.terms {
		v := &p.vars[term.At]
		size, cost := p.direction*term.Value, v.reduced
		if v.value != v.lo {
			size, cost = -size, -cost
		}
		if size < leastPivot || v.lo == v.hi || cost > limit*size {
			continue
		}
		c := candidate{max(cost, 0) / size, size * (v.hi - v.lo), term.Value, term.At}
		all = append(all, c)
		if c.reach >= lack {
			limit = min(limit, c.harrisRatio())
		}
	}
	p.candidates = slices.DeleteFunc(all, func(c candidate) bool { return c.ratio > limit })
	p.work += int64(6*len(p.terms) + 20*len(p.candidates))
	return p.candidates
}

// tooFew puts first as many of the cheapest candidates as cannot make up the lack, by quickselect, and returns their number.
func tooFew(all []candidate, lack float64) int {
	from, to := 0, len(all)
	for from < to {
		middle := all[(from+to)/2].ratio
		count, reach := putFirst(all[from:to], middle)
		if lack-reach > primalTolerance {
			from, lack = from+count, lack-reach
			if count == 0 {
				break // a ratio that is not a number
			}
			continue
		}
		count, reach = putFirst(all[from:from+count], math.Nextafter(middle, math.Inf(-1)))
		if lack-reach > primalTolerance {
			return from + count
		}
		to = from + count
	}
	return from
}

// putFirst moves the candidates up to a ratio to the front, and returns their number and their reach.
func putFirst(all []candidate, ratio float64) (count int, reach float64) {
	for k, c := range all {
		if c.ratio <= ratio {
			all[k], all[count] = all[count], c
			count, reach = count+1, reach+c.reach
		}
	}
	return count, reach
}
