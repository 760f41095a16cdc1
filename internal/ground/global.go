package ground

import (
	"github.com/cspc-lang/cspc/internal/util/checked"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Global is the definition of a global constraint, or of a global function such as cumulative.
// The evaluator, the structural methods, negation, the lints and the export work from it alone.
// To add one, give it an Op, a file and an entry in globals; search may add a propagator of its own.
//
// An application's identity is its Op, Val, Set, Table and Args, so it must keep nothing elsewhere.
type Global interface {
	Traits() Traits
	// value is Eval.
	value(e *Expr, values []int64) int64
	// bounds is Range, given the ranges of the arguments. It also vouches for the decomposition's arithmetic.
	bounds(e *Expr, args []Interval) (in Interval, fits bool)
	// parts estimates how many comparisons or steps the decomposition has.
	parts(e *Expr) float64
	// decompose returns an equal expression without this global. Its size does not grow with the domains.
	decompose(d *Decomposer, e *Expr) *Expr
}

// Traits are the facts that hold of every application of a global.
type Traits struct {
	Name      string // as in the language
	Noun      string // in prose
	Numeric   bool   // its value is a number, not a truth value
	Symmetric bool   // the order of its Args does not matter
	Pairwise  bool   // it decomposes into a conjunction, with one constraint for each pair of items
}

var globals = [opCount]Global{
	OpAllDifferent:  allDifferent{},
	OpUnique:        unique{},
	OpCountDistinct: countDistinct{},
	OpPow:           pow{},
	OpLex:           lex{},
	OpNoOverlap:     noOverlap{},
	OpCumulative:    cumulative{},
	OpCircuit:       circuit{},
	OpSubcircuit:    subcircuit{},
	OpRegular:       regular{},
}

// Global returns the definition of an operation that is a global, and otherwise nil.
func (op Op) Global() Global { return globals[op] }

// IsGlobal reports whether e applies a global.
func (e *Expr) IsGlobal() bool { return globals[e.Op] != nil }

// global applies the global that like applies, with the same constants, to the arguments.
func (b *Builder) global(like Expr, args []*Expr) *Expr {
	e := b.node(like.Op, like.Val, args...)
	e.Bool, e.Set, e.Table = !like.Op.Global().Traits().Numeric, like.Set, like.Table
	if allConst(args) {
		if _, overflow := e.Range(nil); overflow != nil {
			return e // for the checker to find
		}
	}
	return b.fold(e)
}

// AsLimit reads e as "global <= limit" for a numeric global, as in a resource's capacity.
func (b *Builder) AsLimit(e *Expr) (global, limit *Expr, ok bool) {
	if e.Op != OpLe && e.Op != OpLt {
		return nil, nil, false
	}
	global, factor := e.Args[0], int64(1)
	if global.Op == OpScale && global.Val > 0 && e.Args[1].Op == OpConst { // as under a limit in decimals
		global, factor = global.Args[0], global.Val
	}
	if !global.IsGlobal() || global.Bool {
		return nil, nil, false
	}
	limit = b.Sum(-truth(e.Op == OpLt), e.Args[1])
	if factor > 1 && limit.Op == OpConst {
		return global, b.Const(checked.FloorDiv(limit.Val, factor)), true
	}
	return global, limit, factor == 1
}

// A Decomposer rewrites globals in terms of simpler operations.
type Decomposer struct {
	*Builder
	Meter  *work.Meter
	Bounds func(VarID) Interval
	// Define returns a variable or a constant that equals the expression, and is a truth value if that is one.
	// It lets a chain use each step twice without doubling in size. As every such helper is a function
	// of the arguments, a decomposition may be negated, and solutions match one to one.
	Define func(*Expr) *Expr
}

// Decompose returns an expression that equals the global e. It may apply simpler globals.
// The result means nothing if the meter has stopped.
func (d *Decomposer) Decompose(e *Expr) *Expr {
	d.Span = e.Span
	return e.Op.Global().decompose(d, e)
}

// DecompositionSize estimates how many comparisons or steps the decomposition of the global e has.
func (e *Expr) DecompositionSize() float64 { return e.Op.Global().parts(e) }

// afford charges for so many parts, and reports whether to go on.
func (d *Decomposer) afford(parts int) bool {
	const workPerPart = 20
	return d.Meter.Spend(workPerPart * int64(parts))
}

// define is Define, but leaves variables and constants as they are.
func (d *Decomposer) define(e *Expr) *Expr {
	if e.Op == OpVar || e.Op == OpConst {
		return e
	}
	return d.Define(e)
}

func (d *Decomposer) hull(e *Expr) Interval {
	within, _ := e.Range(d.Bounds)
	return within
}

// eachPair returns the conjunction of a test on every pair of n items.
func (d *Decomposer) eachPair(n int, test func(earlier, later int) *Expr) *Expr {
	var tests []*Expr
	for later := 1; later < n && d.afford(later); later++ {
		for earlier := range later {
			tests = append(tests, test(earlier, later))
		}
	}
	return d.And(tests...)
}

func pairsAmong(n int) float64 { return float64(n) * float64(n-1) / 2 }

// predicate gives its bounds to a truth-valued global that does no arithmetic.
type predicate struct{}

func (predicate) bounds(*Expr, []Interval) (Interval, bool) { return Interval{0, 1}, true }
