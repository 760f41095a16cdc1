package core

// A Var numbers a variable of a Solver. Variable 0 is the constant 0.
type Var int32

// A Slot is one word of a variable's state. Each variable has four: its upper bound,
// the upper bound of its negation, and two copies of the bits of a small domain.
type Slot int32

const (
	signBit Slot = 1
	setBit  Slot = 2
)

// Plus returns the slot that stands for v itself.
func (v Var) Plus() Slot { return Slot(v) << 2 }

// Minus returns the slot that stands for -v.
func (v Var) Minus() Slot { return v.Plus() | signBit }

func (v Var) set() Slot { return v.Plus() | setBit }

// In returns the literal that the small variable v takes one of the values whose bits are in mask.
func (v Var) In(mask uint64) Literal { return Literal{int64(mask), v.set() | Slot(mask&1)} }

// NotIn returns the literal that the small variable v takes none of the values whose bits are in mask.
func (v Var) NotIn(mask uint64) Literal { return v.In(^mask) }

// Var returns the variable that the slot belongs to.
func (s Slot) Var() Var { return Var(s >> 2) }

// Neg returns the slot of the opposite sign.
func (s Slot) Neg() Slot { return s ^ signBit }

// key is the same for two slots exactly when their literals merge into one.
func (s Slot) key() Slot { return s &^ (s >> 1 & 1) }

// A Literal is an upper bound on a wide variable or its negation, or a set of
// values for a small variable. Literals are plain values, so none ever has to be created.
type Literal struct {
	Val  int64
	Slot Slot
}

// The literals that always and never hold.
var (
	True  = Literal{}
	False = True.Not()
)

// Not returns the opposite literal.
func (f Literal) Not() Literal { return Literal{^f.Val, f.Slot ^ signBit} }

// Var returns the variable that f speaks of.
func (f Literal) Var() Var { return f.Slot.Var() }

// IsSet reports whether f is a set of values rather than a bound.
func (f Literal) IsSet() bool { return f.Slot&setBit != 0 }

// Mask returns the bits of the values that a set allows.
func (f Literal) Mask() uint64 { return uint64(f.Val) }

// followsFrom reports whether f holds when its slot has the given content.
func (f Literal) followsFrom(content int64) bool {
	if f.IsSet() {
		return content&^f.Val == 0
	}
	return content <= f.Val
}

// and returns the conjunction of two literals of one key.
func (f Literal) and(g Literal) Literal {
	if f.IsSet() {
		return f.Var().In(f.Mask() & g.Mask())
	}
	return Literal{min(f.Val, g.Val), f.Slot}
}
