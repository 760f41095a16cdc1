package unroll

import (
	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/checked"
	"github.com/cspc-lang/cspc/lang/ast"
)

// Most of what a loop evaluates is indices and where conditions: plain integers all through. The
// functions here work those out without making values. They give up on anything else, faults
// included, and have no effects, so that eval can start again and have the last word.

// quickDepth keeps nested attempts that give up from taking quadratic time.
const quickDepth = 6

// A mention is a name and its symbol, in a cache that is much quicker than the resolver's map.
type mention struct {
	name   *ast.Name
	symbol *resolve.Symbol
	value  *value
	local  bool
}

const mentionsCached = 512

// mention looks a name up, and notes that it was read. The value of a name without a symbol is unknown.
func (u *unroller) mention(name *ast.Name) *mention {
	m := &u.mentions[uint32(name.Start)%mentionsCached]
	if m.name != name {
		*m = mention{name: name, symbol: u.Names.Of(name), value: &u.nothing}
		if m.symbol != nil {
			m.value, m.local = &u.values[m.symbol.Index], m.symbol.Kind == resolve.Local
		}
	}
	if m.local {
		u.reach = min(u.reach, u.depths[m.symbol.Index])
	}
	return m
}

func (u *unroller) quickInteger(e ast.Expr, depth int) (n int64, ok bool) {
	u.steps++
	switch e := e.(type) {
	case *ast.Name:
		v := u.mention(e).value
		return v.n, v.kind == kindInteger && v.constant()
	case *ast.Int:
		return e.Value, true
	case *ast.Paren:
		if depth < quickDepth {
			return u.quickInteger(e.X, depth+1)
		}
	case *ast.Lookup:
		if a, cell := u.quickCell(e, depth); a != nil && a.ints != nil && !a.wild {
			return a.ints[cell], true
		}
	case *ast.Chain:
		if depth < quickDepth {
			return u.quickArithmetic(e, depth+1)
		}
	}
	return 0, false
}

func (u *unroller) quickArithmetic(e *ast.Chain, depth int) (n int64, ok bool) {
	n, ok = u.quickInteger(e.Operands[0], depth)
	for i := 0; ok && i < len(e.Ops); i++ {
		var m int64
		m, ok = u.quickInteger(e.Operands[i+1], depth)
		switch {
		case !ok:
		case e.Ops[i] == ast.Add:
			n, ok = checked.Add(n, m)
		case e.Ops[i] == ast.Sub:
			n, ok = checked.Sub(n, m)
		case e.Ops[i] == ast.Mul:
			n, ok = checked.Mul(n, m)
		case e.Ops[i] == ast.Div && m > 0:
			n /= m
		case e.Ops[i] == ast.Mod && m > 0:
			n %= m
		default:
			ok = false
		}
	}
	return n, ok
}

// quickCell finds the cell of a named array that a lookup selects. The array is nil if it cannot.
func (u *unroller) quickCell(e *ast.Lookup, depth int) (a *array, cell int64) {
	name, named := e.X.(*ast.Name)
	if !named || depth >= quickDepth {
		return nil, 0
	}
	list := u.mention(name).value
	if list.kind != kindList || !list.known || list.guard != nil || list.rank() != len(e.Indices) || list.braced() {
		return nil, 0
	}
	a, cell = list.array(), list.n
	for i, at := range e.Indices {
		along := &a.axes[int(list.part)+i]
		index, ok := u.quickInteger(at, depth+1)
		if !ok || along.enum != nil || !along.has(index) {
			return nil, 0
		}
		cell += (index - along.first) * along.stride
	}
	return a, cell
}

func (u *unroller) quickRange(e ast.Expr) (domain ground.Domain, ok bool) {
	if !isRange(e) {
		return nil, false
	}
	bounds := e.(*ast.Chain).Operands
	lo, loOK := u.quickInteger(bounds[0], 0)
	hi, hiOK := u.quickInteger(bounds[1], 0)
	if !loOK || !hiOK || min(lo, hi) == ground.NegInf || max(lo, hi) == ground.PosInf {
		return nil, false
	}
	return u.interval(lo, hi), true
}

// quickCondition works out comparisons of integers, and conjunctions of them.
func (u *unroller) quickCondition(e ast.Expr) (holds, ok bool) {
	chain, ok := e.(*ast.Chain)
	if !ok {
		return false, false
	}
	switch chain.Ops[0] {
	case ast.And:
		for _, operand := range chain.Operands {
			holds, ok = u.quickCondition(operand)
			if !holds {
				break
			}
		}
		return holds, ok
	case ast.Eq, ast.Ne, ast.Lt, ast.Le, ast.Gt, ast.Ge:
		a, ok := u.quickInteger(chain.Operands[0], 0)
		if !ok || len(chain.Ops) > 1 {
			return false, false
		}
		b, ok := u.quickInteger(chain.Operands[1], 0)
		return ok && ordered(chain.Ops[0], a, b), ok
	default:
		return false, false
	}
}
