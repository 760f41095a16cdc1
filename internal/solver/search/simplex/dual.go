package simplex

import (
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

const (
	pivotTolerance = 1e-5 // by which a pivot may differ between its row and its column
	leastWeight    = 1e-4
	unknownWeight  = 0
)

// StepsPerUnit is how many of the multiplications that Solve reports make one unit of work.
const StepsPerUnit = 9

// Solve goes on from the last basis. It passes its work, in multiplications, to spend, and stops if that reports false.
func (p *Program) Solve(cutoff float64, spend func(work int64) bool) Verdict {
	return p.SolveWithin(100+4*len(p.vars), cutoff, spend)
}

// SolveWithin is Solve with a limit on the steps.
func (p *Program) SolveWithin(steps int, cutoff float64, spend func(work int64) bool) Verdict {
	pay := func() bool {
		work := p.work - p.paid
		p.paid = p.work
		return spend(work)
	}
	if !p.stale {
		p.followBounds()
	}
	p.verdict = Unfinished
	for ; p.verdict == Unfinished && steps > 0 && pay(); steps-- {
		if (p.stale || p.worn()) && !p.refresh(pay) {
			break
		}
		switch leaving, lack := p.leavingVariable(); {
		case leaving == outside:
			p.verdict = Optimal
		case p.Objective() > cutoff:
			p.verdict = AboveCutoff
		default:
			start := p.work
			p.step(leaving, lack)
			p.solveWork += p.work - start
		}
	}
	pay()
	return p.verdict
}

// startAfresh makes the basis that of all the rows.
func (p *Program) startAfresh() {
	for i := range p.vars {
		p.vars[i].rank, p.vars[i].weight = unranked, 1
		if i < len(p.columns) {
			p.vars[i].rank = outside
		}
	}
	p.stale = true
}

// cheaperBound is where a variable outside the basis belongs.
func (v *variable) cheaperBound() float64 {
	if v.reduced < -dualTolerance || v.reduced <= dualTolerance && v.value == v.hi {
		return v.hi
	}
	return v.lo
}

// followBounds catches up with the columns whose bounds have changed.
func (p *Program) followBounds() {
	for _, i := range p.changed {
		if v := &p.vars[i]; v.rank == outside {
			p.move(i, v.cheaperBound())
		} else {
			p.suspects.mark(i)
		}
	}
	p.work += int64(4 * len(p.changed))
	p.changed = p.changed[:0]
	p.followMoves()
}

// move sets a variable outside the basis. Those in it lag behind until followMoves.
func (p *Program) move(i int32, to float64) {
	if v := &p.vars[i]; v.value != to {
		p.push(i, v.value-to)
		p.objective += v.cost * (to - v.value)
		v.value = to
	}
}

func (p *Program) followMoves() {
	p.solve(false)
	p.column = p.x.drain(p.column[:0])
	p.shiftBasis(1)
}

// shiftBasis adds a multiple of the column in hand to the variables of the basis.
func (p *Program) shiftBasis(factor float64) {
	for _, e := range p.column {
		i := p.basic[e.At]
		v := &p.vars[i]
		v.value += factor * e.Value
		p.objective += v.cost * factor * e.Value
		if v.lack() != 0 {
			p.suspects.mark(i)
		}
	}
	p.work += int64(10 * len(p.column))
}

// lack returns what must be added to bring a variable within its bounds.
func (v *variable) lack() float64 {
	switch {
	case v.value < v.lo-primalTolerance:
		return v.lo - v.value
	case v.value > v.hi+primalTolerance:
		return v.hi - v.value
	}
	return 0
}

// leavingVariable returns the variable that is furthest out of bounds along the steepest edge, and what it lacks.
func (p *Program) leavingVariable() (worst int32, lack float64) {
	worst, top := outside, 0.0
	for i := range p.suspects.ascending() {
		v := &p.vars[i]
		if gap := v.lack(); gap == 0 || v.rank == outside {
			p.suspects.unmark(i)
		} else if gap*gap > top*v.weight {
			worst, lack, top = i, gap, gap*gap/v.weight
		}
		p.work += 5
	}
	p.work += int64(len(p.suspects))
	return worst, lack
}

// step takes a variable out of the basis, to the bound that it lacks so much of.
func (p *Program) step(leaving int32, lack float64) {
	p.express(leaving)
	p.direction = math.Copysign(1, lack)
	best, found := p.ratioTest(math.Abs(lack))
	if !found {
		p.verdict, p.ray = Infeasible, p.byRow(p.row, p.direction, p.ray[:0])
		return
	}
	out, in, factor := &p.vars[leaving], &p.vars[best.v], best.factor
	p.push(best.v, 1)
	p.solve(true)
	pivot := p.x.values[out.rank]
	p.column = p.x.drain(p.column[:0])
	if !(math.Abs(pivot+factor) <= pivotTolerance*math.Abs(factor)) {
		// The row and the column disagree, so the factors have drifted.
		if len(p.updates) == 0 {
			p.startAfresh()
		}
		p.stale = true
		return
	}
	target := out.lo
	if lack < 0 {
		target = out.hi
	}
	if best.ratio == 0 {
		// Its reduced cost may be a little on the wrong side. Shifting its cost keeps the step from going backwards.
		p.objective -= in.reduced * in.value
		in.cost, in.reduced = in.cost-in.reduced, 0
	}
	distance, price := (out.value-target)/pivot, in.reduced/factor
	p.shiftBasis(-distance)
	p.objective += in.cost * distance
	in.weight = p.updateWeights(pivot)
	for _, term := range p.terms {
		p.vars[term.At].reduced -= price * term.Value
	}
	in.value, in.reduced, in.rank = in.value+distance, 0, p.replace(out.rank, pivot)
	out.value, out.reduced, out.rank = target, price, outside
	p.basic = append(p.basic, best.v)
	p.suspects.mark(best.v)
}

// express writes a variable of the basis in terms of those outside it.
func (p *Program) express(v int32) {
	n := int32(len(p.columns))
	p.row = p.inverseRow(v, p.row[:0])
	for _, e := range p.row {
		row := p.rowAt[e.At]
		p.sum.addMultiple(-e.Value, p.rows[row])
		p.sum.add(n+row, e.Value)
		p.work += int64(12 + 2*len(p.rows[row]))
	}
	p.terms = slices.DeleteFunc(p.sum.drain(p.terms[:0]), func(e Entry) bool { return p.vars[e.At].rank != outside })
	p.work += int64(len(p.sum.marks) + 8*len(p.terms))
}

// updateWeights follows a step on the row and the column in hand, and returns the weight of the variable that enters.
func (p *Program) updateWeights(pivot float64) float64 {
	weight := squaredLength(p.row)
	p.x.addMultiple(1, p.row)
	p.solve(false)
	for _, e := range p.column {
		v, ratio := &p.vars[p.basic[e.At]], e.Value/pivot
		v.weight = max(v.weight+ratio*(ratio*weight-2*p.x.values[e.At]), leastWeight)
	}
	p.column = p.x.drain(p.column[:0])
	p.work += int64(6 * len(p.column))
	return max(weight/(pivot*pivot), leastWeight)
}
