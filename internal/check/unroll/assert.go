package unroll

import (
	"fmt"
	"strings"

	"github.com/cspc-lang/cspc/lang/ast"
)

func (u *unroller) assert(s *ast.Assert) {
	v := u.needConstant(u.truthOf(u.eval(s.Expr), s.Expr), s.Expr, "an assertion", "for what the solutions must meet, write `constraint`")
	if u.when.variable {
		v = u.fail(s, codeNotConstant, "for what the solutions must meet, write `constraint`", "an assertion must be constant, but the `where` of its loop depends on a variable")
	}
	if u.dry > 0 || !v.known || v.n != 0 {
		return
	}
	problem := u.problem(s, codeAssertion, "", "the assertion is false")
	if s.Label != nil {
		problem.Message = fmt.Sprintf("the assertion `%s` is false", s.Label.Text)
	}
	if u.reported[problem.Location] {
		u.record(problem)
		return
	}
	problem.Message += u.circumstances()
	if comparison := u.falseComparison(s.Expr); comparison != nil {
		var parts []string
		for i, operand := range comparison.Operands {
			compared := u.eval(operand)
			if i > 0 {
				parts = append(parts, string(comparison.Ops[i-1]))
			}
			parts, problem = append(parts, compared.text(u.model)), u.traced(problem, compared)
		}
		problem.Message += ": " + strings.Join(parts, " ") + " does not hold"
	}
	u.report(problem)
}

// falseComparison returns the comparison that makes a false constant so, if one does.
func (u *unroller) falseComparison(e ast.Expr) *ast.Chain {
	switch e := e.(type) {
	case *ast.Paren:
		return u.falseComparison(e.X)
	case *ast.Chain:
		switch e.Ops[0] {
		case ast.And:
			for _, operand := range e.Operands {
				if u.eval(operand).n == 0 {
					return u.falseComparison(operand)
				}
			}
		case ast.Implies:
			return u.falseComparison(e.Operands[len(e.Operands)-1])
		case ast.Or, ast.Xor, ast.Iff:
		default:
			return u.reached(e)
		}
	}
	return nil
}

// reached cuts a chain of comparisons after the first that is false, since the rest need not be defined.
func (u *unroller) reached(e *ast.Chain) *ast.Chain {
	for n := 1; n < len(e.Ops); n++ {
		if part := (&ast.Chain{At: e.At, Operands: e.Operands[:n+1], Ops: e.Ops[:n]}); u.eval(part).n == 0 {
			return part
		}
	}
	return e
}
