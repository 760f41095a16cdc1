package simplex

import (
	"cmp"
	"math"
	"slices"
)

// A Verdict is how Solve ended.
type Verdict uint8

// The verdicts.
const (
	Optimal     Verdict = iota
	Infeasible          // no point is within all bounds
	AboveCutoff         // none costs as little as the cutoff
	Unfinished          // for lack of work, steps or room
)

// mostLoose bounds the side of the inverse, which is held whole.
const mostLoose = 1500

const (
	fewestUpdates  = 200  // of the inverse, before it is worked out anew
	pivotTolerance = 1e-5 // by which a pivot may differ between its row and its column
	leastWeight    = 1e-4
)

// StepsPerUnit is how many of the multiplications that Solve reports make one unit of work.
const StepsPerUnit = 7

// Full reports whether the basis has outgrown the room for its inverse, after which Solve takes no more steps.
func (p *Program) Full() bool { return len(p.loose) >= mostLoose }

// Solve goes on from the last basis. It passes its work, in multiplications, to spend, and stops if that reports false.
func (p *Program) Solve(cutoff float64, spend func(work int64) bool) Verdict {
	return p.SolveWithin(100+4*len(p.vars), cutoff, spend)
}

// SolveWithin is Solve with a limit on the steps.
func (p *Program) SolveWithin(steps int, cutoff float64, spend func(work int64) bool) Verdict {
	pay := func() bool {
		work := p.work
		p.work = 0
		return spend(work)
	}
	p.moveToBounds()
	p.verdict = Unfinished
	for ; p.verdict == Unfinished && steps > 0 && pay(); steps-- {
		if p.updates > fewestUpdates+4*len(p.loose) {
			p.reinvert(pay)
			p.recompute()
		}
		switch leaving, excess := p.leavingVariable(); {
		case leaving == outside:
			p.verdict = Optimal
		case p.Objective() > cutoff:
			p.verdict = AboveCutoff
		case p.Full():
			steps = 0
		default:
			p.step(leaving, excess)
		}
	}
	pay()
	return p.verdict
}

func (p *Program) startAfresh() {
	p.emptyKernel()
	for v := range p.vars {
		p.vars[v].weight = 1
	}
	p.recompute()
}

// recompute works out the reduced costs and the values from the inverse.
func (p *Program) recompute() {
	n, duals := len(p.columns), make([]float64, len(p.tight))
	for place, column := range p.loose {
		p.addTo(duals, p.costs[column], p.inverse[place])
	}
	for v := range p.vars {
		p.vars[v].value, p.vars[v].reduced = 0, 0
		if v < n {
			p.vars[v].reduced = p.costs[v]
		}
	}
	for q, row := range p.tight {
		p.vars[n+int(row)].reduced = duals[q]
		for _, entry := range p.rows[row] {
			p.vars[entry.At].reduced -= duals[q] * entry.Value
		}
	}
	p.moveToBounds()
}

// moveToBounds puts each variable outside the basis at its cheaper bound.
func (p *Program) moveToBounds() {
	for i := range p.vars {
		v := &p.vars[i]
		switch {
		case p.basic(int32(i)):
		case v.reduced < -dualTolerance || v.reduced <= dualTolerance && v.value == v.hi:
			p.move(int32(i), v.hi)
		default:
			p.move(int32(i), v.lo)
		}
	}
	p.work += int64(2 * len(p.vars))
	p.followMoves()
}

func (p *Program) move(v int32, to float64) {
	if from := p.vars[v].value; from != to {
		p.push(v, to-from)
		p.vars[v].value = to
	}
}

func (p *Program) followMoves() {
	p.respond(p.change)
	p.eachBasic(func(i int32, v *variable) { v.value += p.change[i] })
}

func (p *Program) eachBasic(visit func(int32, *variable)) {
	for _, column := range p.loose {
		visit(column, &p.vars[column])
	}
	for i := len(p.columns); i < len(p.vars); i++ {
		if v := &p.vars[i]; v.place == outside {
			visit(int32(i), v)
		}
	}
	p.work += int64(2 * len(p.rows))
}

// leavingVariable returns the variable that is furthest out of bounds along the steepest edge, and what it lacks.
func (p *Program) leavingVariable() (worst int32, lack float64) {
	worst, top := outside, 0.0
	p.eachBasic(func(i int32, v *variable) {
		gap := v.lo - v.value
		if gap <= primalTolerance {
			gap = v.hi - v.value
			if gap >= -primalTolerance {
				return
			}
		}
		if gap*gap > top*v.weight {
			worst, lack, top = i, gap, gap*gap/v.weight
		}
	})
	return worst, lack
}

// step takes a variable out of the basis, to the bound that it lacks so much of.
func (p *Program) step(leaving int32, lack float64) {
	e := &p.expression
	p.express(leaving)
	p.expand()
	e.direction = math.Copysign(1, lack)
	entering := p.ratioTest(math.Abs(lack))
	if entering == outside {
		p.verdict = Infeasible
		return
	}
	p.push(entering, 1)
	p.respond(p.change)
	pivot, out, in := e.factors[entering], &p.vars[leaving], &p.vars[entering]
	if !(math.Abs(p.change[leaving]-pivot) <= pivotTolerance*math.Abs(pivot)) {
		// The row and the column disagree, so the inverse has drifted.
		if p.updates == 0 {
			p.startAfresh()
		} else {
			p.updates = math.MaxInt
		}
		return
	}
	target := out.lo
	if lack < 0 {
		target = out.hi
	}
	distance, price := (target-out.value)/pivot, in.reduced/pivot
	weight := p.overlaps()
	p.eachBasic(func(i int32, v *variable) {
		if move := p.change[i]; move != 0 {
			ratio := move / pivot
			v.value += distance * move
			v.weight = max(v.weight+ratio*(ratio*weight-2*p.overlap[i]), leastWeight)
		}
	})
	for _, v := range e.terms {
		p.vars[v].reduced -= price * e.factors[v]
	}
	in.value, in.reduced, in.weight = in.value+distance, 0, weight/(pivot*pivot)
	out.value, out.reduced = target, price
	p.exchange(entering)
}

// overlaps multiplies each row of the inverse with that of the expressed variable, and returns the squared length of that.
func (p *Program) overlaps() (squared float64) {
	e, n := &p.expression, int32(len(p.columns))
	for q, row := range p.tight {
		squared += e.byTight[q] * e.byTight[q]
		p.push(n+row, e.byTight[q])
	}
	p.respond(p.overlap)
	if e.of >= n {
		squared++
	}
	return squared
}

// A candidate is a variable whose move would help the expressed one.
type candidate struct {
	ratio float64 // the cost of a unit of help
	size  float64 // the help from a unit of it
	v     int32
}

// ratioTest returns the variable to enter the basis, or outside if all together cannot make up the lack.
// The cheaper ones, whose whole range is not enough, are moved to their other bound.
func (p *Program) ratioTest(lack float64) (entering int32) {
	all, flips := p.findCandidates(lack), 0
	for ; flips < len(all); flips++ {
		v := &p.vars[all[flips].v]
		lack -= all[flips].size * (v.hi - v.lo)
		if lack <= primalTolerance {
			break
		}
	}
	if flips == len(all) {
		return outside
	}
	// Among those that tie within the tolerance, the largest pivot is the safest.
	best, limit := all[flips], math.Inf(1)
	for _, c := range all[flips:] {
		limit = min(limit, c.ratio+dualTolerance/c.size)
		if c.ratio > limit {
			break
		} else if c.size > best.size {
			best = c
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
	return best.v
}

// findCandidates returns them cheapest first, up to one that is enough alone.
func (p *Program) findCandidates(lack float64) []candidate {
	e, all, limit := &p.expression, p.candidates[:0], math.Inf(1)
	for _, i := range e.terms {
		v := &p.vars[i]
		size, cost := e.direction*e.factors[i], v.reduced
		if v.value != v.lo {
			size, cost = -size, -cost
		}
		if size < leastPivot || v.lo == v.hi || cost > limit*size || p.basic(i) {
			continue
		}
		ratio := max(cost, 0) / size
		all = append(all, candidate{ratio, size, i})
		if size*(v.hi-v.lo) >= lack {
			limit = min(limit, ratio+dualTolerance/size)
		}
	}
	all = slices.DeleteFunc(all, func(c candidate) bool { return c.ratio > limit })
	slices.SortFunc(all, func(a, b candidate) int { return cmp.Compare(a.ratio, b.ratio) })
	p.work += int64(6*len(e.terms) + 30*len(all))
	p.candidates = all
	return all
}
