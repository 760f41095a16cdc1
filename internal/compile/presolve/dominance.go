package presolve

import (
	"cmp"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A lock is the ways in which a change of some value could break a constraint or worsen the objective.
type lock uint8

const (
	rising lock = 1 << iota
	falling
	either = rising | falling
)

// times returns the lock on a value, given that on its product with a number of some sign.
func (l lock) times(sign int) lock {
	if sign < 0 && l != either {
		return either - l
	}
	return l
}

// fixDominated fixes each variable that can only gain by moving one way at that end of its domain.
func (r *reducer) fixDominated(m *work.Meter) {
	locks := make([]lock, len(r.Vars))
	for _, c := range r.Constraints {
		if !m.Spend(int64(c.Expr.Size)) {
			return
		}
		r.addLocks(locks, c.Expr, falling)
	}
	for _, term := range r.Terms() {
		if !m.Spend(int64(term.Expr.Size)) {
			return
		}
		r.addLocks(locks, term.Expr, r.objectiveLock())
	}
	for i, l := range locks {
		switch v := ground.VarID(i); {
		case r.kept[v]:
		case l == rising:
			r.fix(v, r.Hull(v).Lo)
		case l == falling:
			r.fix(v, r.Hull(v).Hi)
		}
	}
}

func (r *reducer) objectiveLock() lock {
	if r.Objective.Maximize {
		return falling
	}
	return rising
}

func (r *reducer) fix(v ground.VarID, value int64) { r.restrict(v, ground.Between(value, value)) }

// addLocks passes the lock on an expression down to its variables.
func (r *reducer) addLocks(locks []lock, e *ground.Expr, l lock) {
	if e.Op == ground.OpVar {
		locks[e.Val] |= l
	} else if !e.ConstantList() {
		for i, arg := range e.Args {
			r.addLocks(locks, arg, r.lockOn(e, i, l))
		}
	}
}

// lockOn returns the lock on one argument of e, given that on e.
func (r *reducer) lockOn(e *ground.Expr, arg int, l lock) lock {
	if l == either {
		return either
	}
	switch e.Op {
	case ground.OpSum, ground.OpMin, ground.OpMax, ground.OpAnd, ground.OpOr, ground.OpList:
		return l
	case ground.OpScale:
		return l.times(cmp.Compare(e.Val, 0))
	case ground.OpNot:
		return l.times(-1)
	case ground.OpLe, ground.OpLt:
		return l.times(2*arg - 1)
	case ground.OpMul:
		if other, _ := e.Args[1-arg].Range(r.Hull); other.Lo >= 0 {
			return l
		}
		return either
	case ground.OpIf, ground.OpElement:
		if arg > 0 {
			return l
		}
		return either
	default:
		return either
	}
}
