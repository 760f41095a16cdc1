package unroll

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/ast"
)

// isDays reports whether e is written as a day number, or as a range that starts with one: a call of `day`,
// perhaps with something added, or the name of a param or a domain that is written so.
func (u *unroller) isDays(e ast.Expr) bool {
	for {
		switch x := e.(type) {
		case *ast.Call:
			return x.Func.Text == "day" && u.Names.Of(x.Func) == nil
		case *ast.Paren:
			e = x.X
		case *ast.Chain:
			// The difference of two days is no day, so a subtraction does not count.
			if slices.ContainsFunc(x.Ops, func(op ast.Op) bool { return op != ast.Range && op != ast.Add }) {
				return false
			}
			e = x.Operands[0]
		case *ast.Name:
			e = u.writtenValue(x)
		default:
			return false
		}
	}
}

// writtenValue returns what a param or a domain that is declared above a name is set to, or nil.
func (u *unroller) writtenValue(name *ast.Name) ast.Expr {
	symbol := u.Names.Of(name)
	if symbol == nil {
		return nil
	}
	switch s := symbol.Node.(type) {
	case *ast.Param:
		return s.Value
	case *ast.Domain:
		return s.Value
	default:
		return nil
	}
}

// isDayAxis reports whether an output's i-th axis is written as days, or is such an axis of a variable.
func (u *unroller) isDayAxis(s *ast.Output, i int, along ground.Axis) bool {
	if i < len(s.Indices) {
		return u.isDays(s.Indices[i].Set)
	}
	return slices.ContainsFunc(u.model.Declarations, func(d *ground.Declaration) bool {
		return slices.ContainsFunc(d.Axes, func(a ground.Axis) bool { return a.Days && a.First == along.First && a.Len == along.Len })
	})
}
