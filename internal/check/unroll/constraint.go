package unroll

import (
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/slab"
	"github.com/cspc-lang/cspc/lang/ast"
)

func (u *unroller) constraint(s *ast.Constraint) {
	statement := u.groundStatement(s, s.Label)
	v := u.truthOf(u.eval(s.Expr), s.Expr)
	switch {
	case u.dry > 0:
	case v.known:
		u.require(statement, u.impliedParts(u.when, u.term(v)))
		if u.units != nil && u.when.expr == nil && u.term(v).IsConst(0) {
			u.noteConstantMiss(s.Expr)
		}
	default:
		u.incomplete = true
	}
}

// groundStatement returns the model's record of a statement, which it makes on first meeting it.
func (u *unroller) groundStatement(s ast.Stmt, label *ast.Name) *ground.Statement {
	if u.latest == nil || u.latest.Node != s {
		u.latest = u.statements[s]
	}
	if u.latest != nil {
		return u.latest
	}
	statement := u.newStatement(s, label)
	if u.looping > 0 {
		u.statements[s] = statement
	}
	u.model.Statements = append(u.model.Statements, statement)
	return statement
}

func (u *unroller) newStatement(s ast.Stmt, label *ast.Name) *ground.Statement {
	statement := &ground.Statement{Node: s}
	if label != nil {
		statement.Label = label.Text
	}
	for _, local := range u.bound {
		statement.LoopNames = append(statement.LoopNames, local.Name)
	}
	return statement
}

// instance returns a statement at the present binding of its loops.
func (u *unroller) instance(statement *ground.Statement) ground.Instance {
	if u.bindings == nil && len(u.bound) > 0 {
		u.spend(int64(len(u.bound)) * 2 * stepsPerCell)
		u.bindings = u.bindingsSlab.Make(len(u.bound))
		for i, local := range u.bound {
			u.bindings[i] = u.binding(&u.values[local.Index])
		}
	}
	statement.Instances++
	return ground.Instance{Statement: statement, Bindings: u.bindings}
}

// require adds an instance of a statement, and its constraints.
func (u *unroller) require(statement *ground.Statement, e *ground.Expr) {
	u.model.Instances = append(reserved(u.model.Instances, u.visits, u.Scale), u.instance(statement))
	if u.anySheet {
		u.noteRows()
	}
	if e.IsConst(1) {
		u.spend(stepsPerInstance)
	}
	u.split(e)
}

// reserved makes room in a full slice, enough for a statement that will run so many times.
func reserved[T any](s []T, visits int64, scale limits.Scale) []T {
	if more := min(visits, scale.Constraints()); len(s) == cap(s) && more > int64(len(s)) {
		return slices.Grow(s, int(more+more/16))
	}
	return slab.Doubled(s)
}

func (u *unroller) split(e *ground.Expr) {
	switch {
	case e.Splittable():
		for _, conjunct := range e.Args {
			u.split(conjunct)
		}
	case !e.IsConst(1):
		// Later passes walk each constraint as a tree, however much of it is shared.
		u.spend(int64(e.Size))
		if int64(len(u.model.Constraints)) >= u.Scale.Constraints() {
			u.halted = true
			u.refuse(u.stmt, "this takes the model past the limit of %s constraints", u.Scale.Constraints())
		}
		u.refund(stepsAllowedPerConstraint)
		u.model.Constraints = append(reserved(u.model.Constraints, u.visits, u.Scale), u.b.Constraint(e, int32(len(u.model.Instances)-1)))
	}
}

func (u *unroller) expect(s *ast.Expect) {
	const longest = 1_000_000 // digits, past which reading a number takes seconds
	var expected *big.Rat
	if literal, ok := s.Value.(*ast.Number); ok && len(literal.Digits) <= longest {
		expected, _ = new(big.Rat).SetString(literal.Digits)
	} else if v := u.needConstant(u.number(u.eval(s.Value), s.Value), s.Value, "what is expected", ""); v.known {
		expected = v.rat()
	}
	e := ground.Expectation{Span: s.Span(), Measure: s.Measure.Text, Op: s.Op, Value: expected}
	switch with, quoted := s.With.(*ast.String); {
	case s.With != nil && !quoted:
		u.fail(s.With, CodeDataFile, "write `with \"file.json\"`", "expected the name of a data file or folder, in quotes")
	case expected == nil:
	case quoted:
		e.With = with.Value
		u.model.Elsewhere = append(u.model.Elsewhere, e)
	default:
		u.model.Expectations = append(u.model.Expectations, e)
	}
}
