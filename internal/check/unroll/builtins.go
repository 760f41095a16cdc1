package unroll

import (
	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/lang/ast"
)

// An evaluator works out a call that has a right number of arguments.
type evaluator func(*unroller, *ast.Call) value

// A builtin is a function of [resolve.Functions] with its evaluator.
type builtin struct {
	*resolve.Function
	result   kind
	evaluate evaluator
}

// builtins is filled late, because the evaluators lead back to it.
var builtins = map[string]builtin{}

func init() {
	kinds := [...]kind{resolve.Varies: kindAny, resolve.Truth: kindTruth, resolve.Integer: kindInteger, resolve.Decimal: kindDecimal}
	for i := range resolve.Functions {
		f := &resolve.Functions[i]
		builtins[f.Name] = builtin{f, kinds[f.Result], evaluatorOf(f.Name)}
	}
}

func evaluatorOf(name string) evaluator {
	switch name {
	case "sum", "count", "all", "any", "min", "max", "alldifferent", "unique", "count_distinct", "no_overlap", "cumulative":
		return func(u *unroller, e *ast.Call) value { return u.hoisted(e) }
	case "abs":
		return func(u *unroller, e *ast.Call) value { return u.abs(u.number(u.argument(e, 0), e.Args[0]), e) }
	case "circuit", "subcircuit":
		return func(u *unroller, e *ast.Call) value { return u.circuit(e, u.argument(e, 0)) }
	case "clock", "date":
		return (*unroller).formatted
	case "csv", "sheet":
		return func(u *unroller, e *ast.Call) value { return u.sheetValue(e, nil) }
	case "day":
		return (*unroller).day
	case "distance":
		return (*unroller).distance
	case "floor", "ceil", "round":
		return (*unroller).rounded
	case "len":
		return (*unroller).lengthOf
	case "ord":
		return func(u *unroller, e *ast.Call) value { return u.ordinal(u.argument(e, 0), e.Args[0]) }
	case resolve.Penalties:
		return (*unroller).penalties
	case "pow":
		return (*unroller).pow
	case "regular":
		return (*unroller).regular
	case "sqrt":
		return (*unroller).sqrt
	case "weekday":
		return (*unroller).weekday
	}
	panic("unroll: the built-in function " + name + " has no evaluator")
}
