package unroll

import (
	"math"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/ast"
)

// A set is a constant set of integers, truth values or members, or else the real numbers.
type set struct {
	domain ground.Domain
	kind   kind // of its items; kindAny if nothing tells
	enum   *enum
	ranged bool // written as a range, and so an interval to a real number
}

// The ends of a range, of which one is a decimal or a variable.
type ends struct{ lo, hi value }

func (v *value) set() *set { return v.ref.(*set) }

func (s *set) value(known bool) value { return value{kind: kindSet, known: known, ref: s} }

func (s *set) item(n int64) value {
	item := value{kind: s.kind, known: true, n: n}
	if s.enum != nil {
		item.ref = s.enum
	}
	return item
}

// size returns the number of items of a known list or set.
func (v *value) size() int64 {
	if v.kind == kindSet {
		return v.set().domain.Size()
	}
	return v.len()
}

func (u *unroller) keyword(e *ast.Keyword) value {
	everything := ground.Between(ground.NegInf, ground.PosInf)
	switch e.Word {
	case "true", "false":
		return truth(e.Word == "true")
	case "bool":
		return (&set{domain: ground.Between(0, 1), kind: kindTruth}).value(true)
	case "int":
		return (&set{domain: everything, kind: kindInteger}).value(true)
	case "real":
		return (&set{domain: everything, kind: kindDecimal, ranged: true}).value(true)
	}
	return value{kind: kindInfinity, known: true, n: 1}
}

// rangeOf returns lo..hi.
func (u *unroller) rangeOf(lo, hi value, e *ast.Chain) value {
	pair := [2]value{lo, hi}
	s := u.setSlab.New()
	s.kind, s.ranged = kindInteger, true
	if lo.symbolic() || hi.symbolic() {
		like := u.alike(pair[:], e.Operands...)
		u.checkOrder(like.enum(), e)
		s.kind, s.enum = like.kind, like.enum()
		if !like.known && !like.variable {
			return s.value(false)
		}
	} else {
		for i, end := range pair {
			if end.kind != kindInfinity {
				pair[i] = u.number(end, e.Operands[i]).whole()
			}
		}
		if lo.kind == kindAny && hi.kind == kindAny {
			s.kind = kindAny
		}
	}
	lo, hi = pair[0], pair[1]
	if lo.variable || hi.variable || lo.kind == kindDecimal && lo.known || hi.kind == kindDecimal && hi.known {
		u.spend(2 * stepsPerValue)
		return value{kind: kindInterval, known: lo.known && hi.known, variable: lo.variable || hi.variable, ref: &ends{lo, hi}}
	}
	if !lo.known || !hi.known {
		return s.value(false)
	}
	from, fromFits := u.bound64(lo, e.Operands[0])
	to, toFits := u.bound64(hi, e.Operands[1])
	if from != ground.PosInf && to != ground.NegInf {
		s.domain = u.interval(from, to)
	}
	u.spend(stepsPerValue)
	return s.value(fromFits && toFits)
}

// interval is ground.Between, without an allocation of its own.
func (u *unroller) interval(lo, hi int64) ground.Domain {
	if lo > hi {
		return nil
	}
	return u.intervalSlab.Clone([]ground.Interval{{Lo: lo, Hi: hi}})
}

// bound64 returns a constant as an end of an interval, in which the extremes of 64 bits stand for infinity.
func (u *unroller) bound64(v value, at ast.Node) (n int64, fits bool) {
	switch {
	case v.kind == kindInfinity && v.n < 0:
		return ground.NegInf, true
	case v.kind == kindInfinity:
		return ground.PosInf, true
	case v.n == math.MinInt64 || v.n == math.MaxInt64:
		u.fault(at, codeOverflow, "for no bound at all, write `inf`", "%d is at the very end of 64 bits, where no set or table can reach", v.n)
		return 0, false
	}
	return v.n, true
}

// asSet returns a constant range, set or list as a set. Its words are members of within, if that is not nil.
func (u *unroller) asSet(v value, at ast.Expr, within *enum) value {
	switch {
	case v.variable:
		return u.needConstant(v, at, "a set", "")
	case v.kind == kindSet:
		return v
	case v.kind == kindInterval:
		return u.fail(at, codeType, "for a real variable, write `var x in real` and bound it with `constraint x in 0.5..2.5`",
			"a range with a decimal end can only follow `in` in a comparison")
	case v.kind != kindList:
		return u.mismatch(v, at, aCollection, "")
	}
	made := v.derived()
	if v.known && made.set != nil && made.within == within {
		return made.set.value(true)
	}
	result := u.gatherSet(v, at, within)
	if result.known {
		made.set, made.within = result.set(), within
	}
	return result
}

// gatherSet makes a set of the items of a list, splicing in those that are sets.
func (u *unroller) gatherSet(list value, at ast.Expr, within *enum) value {
	if cells := list.cells(); list.known && list.rank() == 1 && cells != nil && within == nil && !list.array().wild {
		u.spend(int64(len(cells)) * 2 * stepsPerCell)
		domain := ground.DomainOf(cells...)
		_, fits := u.bound64(integer(domain.Max()), at)
		return (&set{domain: domain, kind: kindInteger}).value(fits)
	}
	var intervals []ground.Interval
	var standIns []value // an item for each set, whose type must agree with the rest
	base, known := len(u.stack), list.known
	u.eachTyped(list, func(item value) {
		if item.kind != kindSet {
			u.push(item.whole())
		} else if s := item.set(); s.kind != kindAny {
			u.spend(int64(len(s.domain)) * 2 * stepsPerCell)
			intervals, standIns = append(intervals, s.domain...), append(standIns, s.item(1))
		}
	})
	scalars := len(u.stack) - base
	items := append(u.pop(base), standIns...)
	if len(items) == 0 {
		return (&set{}).value(known)
	}
	for i := 0; within != nil && i < len(items); i++ {
		items[i] = u.member(items[i], within, at)
	}
	like := u.alike(items, at)
	if like.kind == kindDecimal {
		return u.fail(at, codeType, "", "expected a set of integers, found one with decimals")
	}
	for _, item := range items[:scalars] {
		known = known && like.known
		if known {
			_, known = u.bound64(item, at)
			intervals = append(intervals, ground.Interval{Lo: item.n, Hi: item.n})
		}
	}
	return (&set{domain: ground.Union(intervals), kind: like.kind, enum: like.enum()}).value(known && like.known)
}

// namedSet evaluates the value of a domain statement.
func (u *unroller) namedSet(e ast.Expr) value {
	v := u.needConstant(u.eval(e), e, "a domain", "")
	if v.kind == kindInterval || v.braced() && v.sample().kind != kindList {
		return v
	}
	return u.asSet(v, e, nil)
}

// ordered readies a list, set or table to be counted or gone through.
func (u *unroller) ordered(v value, at ast.Expr) value {
	switch {
	case v.kind == kindChoice:
		return u.itemwise(v, at)
	case v.kind == kindInterval:
		return u.asSet(u.needConstant(v, at, "the ends of this range", "range over all that they could be, and pick among them with `where`"), at, nil)
	case v.kind == kindSet && v.known && !v.set().domain.Finite():
		return u.fault(at, codeInfinite, "give it two ends", "this set is infinite")
	case v.kind != kindSet && v.kind != kindList:
		return u.mismatch(v, at, aCollection, countingHelp(v))
	case !v.braced():
		return v
	case v.variable:
		return u.needConstant(v, at, "a set", "write a list, in square brackets")
	case v.known && v.sample().kind == kindList:
		return u.distinctRows(v, at)
	case v.known && v.sample().kind == kindWord:
		return u.asSet(v, at, nil)
	}
	return v
}

func countingHelp(v value) string {
	if v.kind == kindInteger {
		return "for the numbers up to n, write `1..n`"
	}
	return ""
}

// each visits the items of an ordered list or set. If it is unknown, visit gets their type, once.
func (u *unroller) each(v value, visit func(value)) {
	if !v.known {
		visit(v.sample())
		return
	}
	u.foresee(v.size())
	if v.kind == kindSet {
		s := v.set()
		for n := range s.domain.Values() {
			u.spend(1)
			visit(s.item(n))
		}
		return
	}
	for i := range v.len() {
		u.spend(1)
		visit(u.item(&v, i))
	}
}

// eachTyped is each for a list, but visits the type of every item of an unknown one that has items.
func (u *unroller) eachTyped(list value, visit func(value)) {
	if items := list.array().items; !list.known && len(items) > 0 {
		for _, item := range items {
			u.spend(1)
			visit(item.blurred())
		}
		return
	}
	u.each(list, visit)
}
