package unroll

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// To ask about an output over all solutions, it is evaluated as a def would be, and each of its cells gets a variable
// that equals it. Those follow from the model's own, so the solutions stay the same in number. What only says how
// a number is shown (date, clock, a last division by a constant) is left out of the expression and kept as its notation.

// OutputVariables returns a copy of a model with a declaration more for each cell of the named outputs, named as in hours[ana].
// If one is not an expression over the variables, it returns why not. The model is o's own, or one that Extend returned.
func (o *Output) OutputVariables(ctx context.Context, model *ground.Model, in Addition, names []string) (*ground.Model, []diag.Diagnostic) {
	return o.extend(ctx, model, in, func(u *unroller) {
		m := u.model
		m.Vars, m.Declared, m.Declarations = slices.Clip(m.Vars), slices.Clip(m.Declared), slices.Clip(m.Declarations)
		defs := u.defs
		defer func() { u.symbolicOutput, u.defs = nil, defs }()
		for _, s := range u.outputNodes {
			if slices.Contains(names, s.Name.Text) {
				u.attempt(func() { u.addOutputVariables(s) })
			} else {
				u.offerOutput(s)
			}
		}
	})
}

// A symbolicOutput is an output that is being evaluated over variables.
type symbolicOutput struct {
	*ast.Output
	// testsUndefined says that it compares what may be undefined. That is false in an expression, but empty in an output.
	testsUndefined bool
	// notations counts the numbers that were given one. Each must end up as a cell, or its notation has been lost.
	notations int
}

// overVariables evaluates an output, and lets those below use it if that is its whole value.
func (u *unroller) overVariables(s *ast.Output) value {
	output := &symbolicOutput{Output: s}
	u.stmt, u.symbolicOutput = s, output
	u.declare(s.Name, value{})
	u.emptyCaches() // so that every test is seen
	v := u.outputValue(s)
	if !output.testsUndefined && output.notations == 0 {
		u.declare(s.Name, v)
	}
	return v
}

// offerOutput evaluates an output that was not asked for. Its faults matter only to those that use it, which become unknown.
func (u *unroller) offerOutput(s *ast.Output) {
	incomplete := u.incomplete
	u.muted = true
	u.attempt(func() { u.overVariables(s) })
	u.muted, u.incomplete = false, incomplete || u.halted
}

func (u *unroller) addOutputVariables(s *ast.Output) {
	v := u.overVariables(s)
	switch {
	case len(u.diagnostics) > 0:
	case u.symbolicOutput.testsUndefined:
		u.fail(s.Value, codeNotConstant, "", "this tests a value that is undefined in some solutions")
	default:
		u.addCells(s, v, nil)
	}
	if u.symbolicOutput.notations > 0 && len(u.diagnostics) == 0 {
		u.fail(s.Value, codeNotConstant, "", "`date` or `clock` is not the last step here")
	}
}

// addCells adds a variable for each scalar in a part of an output, which the labels lead to.
func (u *unroller) addCells(s *ast.Output, v value, labels []string) {
	if v.kind == kindWord || v.kind == kindChoice && v.symbolic() {
		v = u.someMember(v, s.Value)
	}
	switch {
	case v.known && v.kind == kindList && !v.braced():
		for i := range v.len() {
			label := v.axis().at(i)
			text := label.text(u.model)
			if len(s.Headings) > 1 && len(labels) == 1 {
				text = wordsIn(s.Headings)[i]
			}
			u.addCells(s, u.item(&v, i), append(labels, text))
		}
	case !v.known || !v.numeric() && v.kind != kindMember || !u.overIntegers(u.term(v)):
		u.fail(s.Value, codeNotConstant, "", "not every cell of this is an expression over bounded integers, truth values and members")
	case labels == nil:
		u.addCell(s, s.Name.Text, v)
	default:
		u.addCell(s, s.Name.Text+"["+strings.Join(labels, ",")+"]", v)
	}
}

func (u *unroller) overIntegers(e *ground.Expr) bool {
	scope := e.AppendScope(nil)
	return u.finite(scope) && !slices.ContainsFunc(scope, func(v ground.VarID) bool { return u.model.Vars[v].Kind == ground.Real })
}

func (u *unroller) addCell(s *ast.Output, name string, v value) {
	m, e := u.model, u.term(v)
	u.checkRange(e, nil, s.Span())
	if len(u.diagnostics) > 0 {
		return
	}
	if v.notation() != nil {
		u.symbolicOutput.notations--
	}
	domain := u.hull(e)
	d := &ground.Declaration{Name: name, Span: s.Name.Span(), DomainSpan: s.Value.Span(), First: ground.VarID(len(m.Vars)), Len: 1, Kind: ground.Int}
	if v.kind != kindInteger || v.notation() != nil {
		d.Show = cellsLike(v)
	}
	b := u.build(s.Value)
	if v.guard != nil {
		empty, show := domain.Min()-1, cellsLike(v)
		d.Show = func(n int64) ground.Cell {
			if n == empty {
				return ground.Cell{}
			}
			return show(n)
		}
		e, domain = b.Element(v.guard, 0, b.List(b.Const(empty), e)), ground.Between(empty, domain.Max())
	}
	variable := ground.Var{Kind: ground.Int, Domain: domain}
	m.Vars, m.Declared, m.Declarations = append(m.Vars, variable), append(m.Declared, variable), append(m.Declarations, d)
	u.require(u.groundStatement(s, s.Name), b.Binary(ground.OpEq, b.Var(d.First, ground.Int), e))
}

// cellsLike returns how an output shows each number that a scalar's expression may come to.
func cellsLike(v value) func(int64) ground.Cell {
	return func(n int64) ground.Cell {
		number, shownAs := big.NewRat(n, pow10(v.places)), v.notation()
		switch {
		case v.kind == kindTruth:
			return ground.Cell{Kind: ground.TruthCell, Int: n}
		case v.kind == kindMember:
			return v.enum().Member(n)
		case shownAs == nil:
			return ground.NumberOf(number)
		case shownAs.divisor != nil:
			return ground.NumberOf(shownExactly(number.Quo(number, shownAs.divisor)))
		}
		return ground.Cell{Kind: shownAs.kind, Int: n}
	}
}

// dividesOutput reports whether a division by an operand of a chain is the last step of an output over variables.
func (u *unroller) dividesOutput(e *ast.Chain, operand ast.Expr) bool {
	return u.symbolicOutput != nil && u.symbolicOutput.Value == e && operand == e.Operands[len(e.Operands)-1]
}

// notated gives a number in an output over variables its notation.
func (u *unroller) notated(v value, shownAs *notation) value {
	if u.dry == 0 {
		u.symbolicOutput.notations++
	}
	v.ref = shownAs
	return v
}
