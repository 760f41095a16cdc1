package encode

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
)

// postExclusion posts "a or b" with a single Boolean, if they are distances that order two variables opposite ways.
func (x *encoder) postExclusion(a, b *ground.Expr) bool {
	first, ok := x.precedence(a)
	if !ok {
		return false
	}
	second, ok := x.precedence(b)
	if !ok || first.From != second.To || first.To != second.From || first.Length+second.Length >= 0 {
		return false
	}
	first.Guard = x.newBool()
	second.Guard = first.Guard.Not()
	if x.Orders == nil {
		x.Orders = map[core.Var]prop.Difference{}
	}
	x.Orders[first.Guard.Var()] = first
	x.differences = append(x.differences, first, second)
	return true
}

// precedence returns e as a difference of two variables, neither negated.
func (x *encoder) precedence(e *ground.Expr) (d prop.Difference, ok bool) {
	if !isInequality(e) {
		return d, false
	}
	f, safe := x.formOf(e.Args[0], e.Args[1])
	if !safe {
		return d, false
	}
	if e.Op == ground.OpLt {
		f.bound--
	}
	f.reduce()
	d, ok = f.difference(core.True)
	if d.To != d.To.Var().Plus() {
		d.From, d.To = d.To.Neg(), d.From.Neg()
	}
	return d, ok && d.From == d.From.Var().Plus() && d.To == d.To.Var().Plus()
}
