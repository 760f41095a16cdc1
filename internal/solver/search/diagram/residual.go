package diagram

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A residual is what is left of an expression once the earlier variables have values. Its variables are numbered by
// how many layers ahead they are, and by their bounds. So the same rule on another day, or in another block, is the
// same residual, and is worked out once.
type residual struct {
	expr *ground.Expr
	id   int32
	// next is by the value of the current layer's variable, from lowest. It has one entry if that does not occur.
	next   []*residual
	lowest int64
}

// bytesPerEntry is what an entry of a map takes, with its share of the tables beside it.
const bytesPerEntry = 80

// mostHulls is how many different bounds the variables may have.
const mostHulls = 1 << 10

type residuals struct {
	meter   *work.Meter
	builder ground.Builder
	speller relation.Speller
	byKey   map[string]*residual
	all     []*residual
	hulls   []ground.Interval
	key     []byte
	bytes   int64 // about what is kept, here and in the compiler
}

func (r *residuals) bounds(v ground.VarID) ground.Interval { return r.hulls[v%mostHulls] }

// intern returns the residual that e is when its variables are renamed.
func (r *residuals) intern(e *ground.Expr, rename func(ground.VarID) ground.VarID) *residual {
	r.meter.Record(10 + 3*int64(e.Size))
	r.key = r.speller.Append(r.key[:0], e, rename)
	if known := r.byKey[string(r.key)]; known != nil {
		return known
	}
	made, values := &residual{id: int32(len(r.all))}, int64(1)
	made.expr = r.builder.Substitute(e, func(variable *ground.Expr) *ground.Expr {
		v := rename(variable.Var())
		if v < mostHulls {
			made.lowest, values = r.hulls[v].Lo, r.hulls[v].Hi-r.hulls[v].Lo+1
		}
		if v == variable.Var() {
			return variable
		}
		return r.renamed(variable, v)
	})
	const bytesPerNode, bytesPerValue = 50, 8 // some nodes are shared
	made.next = make([]*residual, values)
	r.bytes += bytesPerEntry + bytesPerNode*int64(e.Size) + bytesPerValue*values
	r.byKey[string(r.key)], r.all = made, append(r.all, made)
	return made
}

func (r *residuals) renamed(variable *ground.Expr, v ground.VarID) *ground.Expr {
	if variable.Bool {
		return r.builder.Var(v, ground.Bool)
	}
	return r.builder.Var(v, ground.Int)
}

// after returns what is left of a residual in the next layer.
func (r *residuals) after(from *residual, value int64) *residual {
	at := int64(0)
	if len(from.next) > 1 {
		at = value - from.lowest
	}
	if from.next[at] == nil {
		r.meter.Record(20 * int64(from.expr.Size))
		from.next[at] = r.intern(r.assign(from.expr, value), relation.Unrenamed)
	}
	return from.next[at]
}

// assign gives the current layer's variable a value, moves the others one layer nearer, and simplifies.
func (r *residuals) assign(e *ground.Expr, value int64) *ground.Expr {
	switch {
	case e.Op == ground.OpConst || e.ConstantList():
		return e
	case e.Op == ground.OpVar && e.Val >= mostHulls:
		return r.renamed(e, e.Var()-mostHulls)
	case e.Op == ground.OpVar && e.Bool:
		return ground.Truth(value != 0)
	case e.Op == ground.OpVar:
		return r.builder.Const(value)
	}
	args := make([]*ground.Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = r.assign(arg, value)
	}
	made := r.builder.WithArgs(e, args)
	if made.Op != e.Op {
		return made
	}
	return r.simplify(made)
}

func isConst(e *ground.Expr) bool { return e.Op == ground.OpConst }

// simplify decides e where it can, and else forgets what no longer matters, so that equal states are spelt alike.
func (r *residuals) simplify(e *ground.Expr) *ground.Expr {
	switch e.Op {
	case ground.OpEq, ground.OpNe, ground.OpLt, ground.OpLe:
		return r.compare(e)
	case ground.OpInSet:
		in, _ := e.Args[0].Range(r.bounds)
		if common := e.Set.Intersect(ground.Domain{in}); len(common) == 0 || common[0] == in {
			return ground.Truth(len(common) > 0)
		}
		return e
	case ground.OpMin, ground.OpMax, ground.OpAllDifferent:
		return r.gatherConstants(e)
	case ground.OpInTable:
		if !r.someRowFits(e) {
			return ground.False
		}
		return e
	case ground.OpRegular:
		return r.readConstants(e)
	case ground.OpOr:
		if e.Args[0].Op == ground.OpRegular {
			return r.withoutRepeats(e)
		}
		return e
	default:
		return e
	}
}

func (r *residuals) compare(e *ground.Expr) *ground.Expr {
	x, _ := e.Args[0].Range(r.bounds)
	y, _ := e.Args[1].Range(r.bounds)
	switch {
	case x.Hi < y.Lo:
		return ground.Truth(e.Op != ground.OpEq)
	case x.Lo > y.Hi:
		return ground.Truth(e.Op == ground.OpNe)
	case e.Op == ground.OpLe && x.Hi == y.Lo:
		return ground.True
	case e.Op == ground.OpLt && x.Lo == y.Hi:
		return ground.False
	}
	return e
}

// gatherConstants sorts the constants of a symmetric operation, and keeps those that count.
func (r *residuals) gatherConstants(e *ground.Expr) *ground.Expr {
	open := slices.DeleteFunc(slices.Clone(e.Args), isConst)
	fixed := slices.DeleteFunc(slices.Clone(e.Args), func(arg *ground.Expr) bool { return !isConst(arg) })
	slices.SortFunc(fixed, func(a, b *ground.Expr) int { return cmp.Compare(a.Val, b.Val) })
	switch {
	case len(fixed) < 2:
	case e.Op != ground.OpAllDifferent:
		fixed = []*ground.Expr{r.builder.Extreme(e.Op, fixed...)}
	case r.builder.AllDifferent(fixed...).IsConst(0):
		return ground.False
	}
	return r.builder.WithArgs(e, append(fixed, open...))
}

func (r *residuals) someRowFits(e *ground.Expr) bool {
rows:
	for i := range e.Table.Len() {
		r.meter.Record(1)
		for column, cell := range e.Table.Row(i) {
			if arg := e.Args[column]; isConst(arg) && cell != arg.Val && cell != ground.Any {
				continue rows
			}
		}
		return true
	}
	return false
}

// readConstants lets an automaton read its first items, if they are constants.
func (r *residuals) readConstants(e *ground.Expr) *ground.Expr {
	a, items := e.Automaton(), e.Args
	states := []int64{a.First}
	for ; len(items) > 0 && isConst(items[0]); items = items[1:] {
		states = a.Step(nil, states, items[0].Val)
	}
	ways := make([]*ground.Expr, len(states))
	for i, state := range states {
		a.First = state
		ways[i] = r.builder.Regular(a, items...)
	}
	return r.builder.Or(ways...)
}

// withoutRepeats sorts the parts of a disjunction, and keeps each once.
func (r *residuals) withoutRepeats(e *ground.Expr) *ground.Expr {
	ids := make([]int32, len(e.Args))
	for i, arg := range e.Args {
		ids[i] = r.intern(arg, relation.Unrenamed).id
	}
	slices.Sort(ids)
	var parts []*ground.Expr
	for _, id := range slices.Compact(ids) {
		parts = append(parts, r.all[id].expr)
	}
	return r.builder.Or(parts...)
}
