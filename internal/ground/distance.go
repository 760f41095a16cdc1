package ground

import "github.com/cspc-lang/cspc/internal/util/checked"

// Origin stands for the constant 0 at either end of a Distance.
const Origin VarID = -1

// A Distance is the bound Coef * (To - From) <= Bound, or < if Strict. Coef is positive.
// Where all variables cancel, both ends are Origin.
type Distance struct {
	From, To VarID
	Coef     int64
	Bound    int64
	Strict   bool
}

// IntegerBound returns the greatest value that To - From may have over integers.
func (d Distance) IntegerBound() int64 {
	if d.Strict {
		return checked.CeilDiv(d.Bound, d.Coef) - 1
	}
	return checked.FloorDiv(d.Bound, d.Coef)
}

// AppendDistances appends the bounds whose conjunction is e, if e is a distance constraint
// in any of the language's spellings. It does not look at the variables' kinds or domains.
func AppendDistances(distances []Distance, e *Expr) (all []Distance, ok bool) {
	if all, ok = appendPlain(distances, e); ok {
		return all, true
	}
	all = distances
	ok = Inequalities(e, func(form Linear, strict bool) bool {
		d, isDistance := form.Distance()
		d.Strict = strict
		all = append(all, d)
		return isDistance
	})
	if !ok {
		return distances, false
	}
	return all, true
}

// appendPlain is AppendDistances for the usual spellings only, which it reads without allocating.
func appendPlain(distances []Distance, e *Expr) (all []Distance, ok bool) {
	d := Distance{From: Origin, To: Origin, Coef: 1, Strict: e.Op == OpLt}
	var within Interval
	switch {
	case e.Op == OpLe || e.Op == OpLt:
		within, ok = Interval{NegInf, 0}, d.addPlain(e.Args[0], false) && d.addPlain(e.Args[1], true)
	case e.Op == OpEq:
		ok = d.addPlain(e.Args[0], false) && d.addPlain(e.Args[1], true)
	case e.Op == OpInSet && len(*e.Set) == 1:
		within, ok = (*e.Set)[0], d.addPlain(e.Args[0], false)
	}
	if !ok || d.From == d.To {
		return distances, false
	}
	lower, upper := Distance{From: d.To, To: d.From, Coef: 1}, d
	var lowerFits, upperFits bool
	lower.Bound, lowerFits = checked.Sub(-d.Bound, within.Lo)
	upper.Bound, upperFits = checked.Add(d.Bound, within.Hi)
	all = distances
	if within.Lo != NegInf {
		all, ok = append(all, lower), lowerFits && lower.Bound != NegInf
	}
	if within.Hi != PosInf {
		all, ok = append(all, upper), ok && upperFits && upper.Bound != NegInf
	}
	return all, ok
}

// addPlain adds e, or its negation, to the form To - From - Bound, if it still has that form.
func (d *Distance) addPlain(e *Expr, negated bool) (ok bool) {
	switch e.Op {
	case OpVar:
		end := &d.To
		if negated {
			end = &d.From
		}
		ok, *end = *end == Origin, e.Var()
	case OpScale:
		ok = e.Val == -1 && d.addPlain(e.Args[0], !negated)
	case OpConst, OpSum:
		if negated {
			d.Bound, ok = checked.Add(d.Bound, e.Val)
		} else {
			d.Bound, ok = checked.Sub(d.Bound, e.Val)
		}
		ok = ok && d.Bound != NegInf
		for _, arg := range e.Args {
			ok = ok && d.addPlain(arg, negated)
		}
	default:
		return false
	}
	return ok
}

// Distance reads a collected form as the bound "form <= 0", if it is a multiple of a point or of a distance.
func (l *Linear) Distance() (d Distance, ok bool) {
	d = Distance{From: Origin, To: Origin, Coef: 1, Bound: -l.Offset}
	if len(l.Terms) > 2 || !l.OnlyVariables() || len(l.Terms) == 2 && l.Terms[0].Coef != -l.Terms[1].Coef {
		return d, false
	}
	for _, term := range l.Terms {
		if term.Coef > 0 {
			d.To, d.Coef = term.Atom.Var(), term.Coef
		} else {
			d.From, d.Coef = term.Atom.Var(), -term.Coef
		}
	}
	return d, true
}

// Inequalities passes to visit collected forms for which e implies "form <= 0", or "form < 0" if strict.
// It reports whether e is exactly their conjunction and visit accepted them all.
// A form is valid only during the call.
func Inequalities(e *Expr, visit func(form Linear, strict bool) bool) bool {
	switch e.Op {
	case OpLe, OpLt:
		return inequality(e.Args[0], e.Args[1], e.Op == OpLt, visit)
	case OpEq:
		below := inequality(e.Args[0], e.Args[1], false, visit)
		return inequality(e.Args[1], e.Args[0], false, visit) && below
	case OpInSet:
		return len(*e.Set) == 0 && emptyRange(e.Args[0], visit) || len(*e.Set) > 0 && withinHull(e.Args[0], *e.Set, visit)
	case OpNot:
		test := e.Args[0]
		return test.Op == OpInSet && len(*test.Set) == 1 && outsideRay(test.Args[0], (*test.Set)[0], visit)
	case OpAnd:
		exact := true
		for _, arg := range e.Args {
			exact = Inequalities(arg, visit) && exact
		}
		return exact
	default:
		return false
	}
}

// outsideRay visits the bound that keeps x out of a range with one infinite end. It is strict, as a real x needs.
func outsideRay(x *Expr, ray Interval, visit func(Linear, bool) bool) bool {
	switch {
	case ray.Lo != NegInf && ray.Hi == PosInf:
		return inequality(x, &Expr{Val: ray.Lo}, true, visit)
	case ray.Lo == NegInf && ray.Hi != PosInf:
		return inequality(&Expr{Val: ray.Hi}, x, true, visit)
	}
	return false
}

func emptyRange(x *Expr, visit func(Linear, bool) bool) bool {
	return withinHull(x, Domain{{1, 0}}, visit)
}

func withinHull(x *Expr, set Domain, visit func(Linear, bool) bool) bool {
	above := set.Min() == NegInf || x.Op == OpAbs && set.Min() <= 0 || inequality(&Expr{Val: set.Min()}, x, false, visit)
	below := set.Max() == PosInf || inequality(x, &Expr{Val: set.Max()}, false, visit)
	if set.Min() == NegInf && set.Max() == PosInf {
		return inequality(x, x, false, visit) && len(set) == 1
	}
	return above && below && len(set) == 1
}

// inequality visits x - y, or the two forms that it becomes if it bounds one absolute value from above.
func inequality(x, y *Expr, strict bool, visit func(Linear, bool) bool) bool {
	form := Linear{Terms: make([]Monomial, 0, 2)}
	if !form.SetDifference(x, y) {
		return false
	}
	if len(form.Terms) != 1 || form.Terms[0].Atom.Op != OpAbs || form.Terms[0].Coef < 0 {
		return visit(form, strict)
	}
	term, exact := form.Terms[0], true
	for _, sign := range [2]int64{1, -1} {
		side := Linear{Offset: form.Offset}
		exact = side.Add(sign*term.Coef, term.Atom.Args[0]) && side.Collect() && visit(side, strict) && exact
	}
	return exact
}

// Temporal reports whether c is a temporal component: number variables over domains without holes,
// only distance constraints, and objective terms that add up to a multiple of a point or a distance.
func (p *Problem) Temporal(c Component) bool {
	for _, v := range c.Vars {
		if v := p.Vars[v]; v.Kind != Int && v.Kind != Real || len(v.Domain) > 1 {
			return false
		}
	}
	var distances []Distance
	for _, i := range c.Constraints {
		var ok bool
		if distances, ok = AppendDistances(distances[:0], p.Constraints[i].Expr); !ok {
			return false
		}
	}
	return p.NonTemporalRank(c) < 0
}
