package unroll

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

func (u *unroller) call(e *ast.Call) value {
	if symbol := u.mention(e.Func).symbol; symbol != nil {
		if def, ok := symbol.Stmt.(*ast.Def); ok && symbol.Kind == resolve.Def {
			return u.expand(def, e)
		}
		u.fail(e.Func, codeType, fmt.Sprintf("to index, use square brackets: `%s[...]`", symbol.Name),
			"`%s` is %s, not a function", symbol.Name, article(string(symbol.Kind)))
		return u.checkArguments(e)
	}
	if f, found := builtins[e.Func.Text]; found && u.takes(e, f.Function) {
		return unknownAs(f.result, f.evaluate(u, e))
	}
	return u.checkArguments(e)
}

// argument evaluates an argument; a bare comprehension is a list.
func (u *unroller) argument(e *ast.Call, i int) value {
	if c, ok := e.Args[i].(*ast.Comprehension); ok {
		return u.listLiteral(&ast.List{At: c.At, Items: e.Args})
	}
	return u.eval(e.Args[i])
}

// checkArguments looks for faults in the arguments of a call that is itself at fault.
func (u *unroller) checkArguments(e *ast.Call) value {
	for i := range e.Args {
		u.dryly(func() { u.argument(e, i) })
	}
	return value{}
}

// takes reports whether a built-in function is given a right number of arguments.
func (u *unroller) takes(e *ast.Call, f *resolve.Function) bool {
	fewest, most := f.Arity()
	// One that takes any number has its own words for too few.
	if given := len(e.Args); most != math.MaxInt && (given < fewest || given > most) {
		u.wrongCount(e, min(max(given, fewest), most), f.Name+"("+strings.Join(f.Params, ", ")+")")
		return false
	}
	return true
}

func (u *unroller) wrongCount(e *ast.Call, count int, form string) {
	u.fail(e, codeArguments, "call it as `"+form+"`", "`%s` takes %s, but is given %d", e.Func.Text, wording.Count(count, "argument"), len(e.Args))
}

func (u *unroller) distance(e *ast.Call) value {
	from, to := u.eval(e.Args[0]), u.eval(e.Args[1])
	if from.plainTerm() && to.plainTerm() {
		u.spend(stepsPerNode)
		from.expr = u.made(u.build(e).Sub(to.expr, from.expr))
		return from
	}
	from, to = u.number(from, e.Args[0]), u.number(to, e.Args[1])
	t := u.total(e)
	u.add(&t, to)
	u.add(&t, u.negated(from, e))
	return u.sum(&t)
}

func (u *unroller) ordinal(v value, at ast.Expr) value {
	if !v.symbolic() {
		return unknown(kindInteger, u.mismatch(v, at, "an enum member", ""))
	}
	one := []value{v}
	if like := u.alike(one, at); !like.known {
		return unknown(kindInteger, like)
	}
	u.checkOrder(one[0].enum(), at)
	one[0].kind, one[0].ref = kindInteger, nil
	return one[0]
}

// lengthOf evaluates a call of len.
func (u *unroller) lengthOf(e *ast.Call) value {
	at := e.Args[0]
	v := u.argument(e, 0)
	if !v.braced() || !v.variable {
		return u.length(v, at)
	}
	problem := u.problem(at, codeNotConstant, "to count the different values, write `count_distinct(...)`", "a set must be constant, but this depends on a variable")
	if set, written := at.(*ast.Set); written {
		problem.Fix = &diag.Fix{Title: "Write `count_distinct`", Edits: []diag.Edit{
			{Span: e.Func.Span(), Text: "count_distinct"},
			{Span: diag.Span{Start: set.Start, End: set.Start + 1}, Text: "["},
			{Span: diag.Span{Start: set.End - 1, End: set.End}, Text: "]"},
		}}
	}
	return u.report(problem)
}

func (u *unroller) length(v value, at ast.Expr) value {
	if v.kind == kindChoice && !v.symbolic() {
		return u.distribute(v, at, func(option value) (value, bool) { return u.length(option, at), true })
	}
	v = u.ordered(v, at)
	if !v.known {
		return value{kind: kindInteger}
	}
	if n, fits := u.bound64(integer(v.size()), at); fits {
		return integer(n)
	}
	return value{kind: kindInteger}
}

func signature(def *ast.Def) string {
	params := make([]string, len(def.Params))
	for i, param := range def.Params {
		params[i] = param.Text
	}
	return def.Name.Text + "(" + strings.Join(params, ", ") + ")"
}

// An expansion remembers calls of a def. Without it, defs that each call the last
// twice would take exponential time to check, and seconds to refuse.
type expansion struct {
	params []*resolve.Symbol
	types  map[string]value // of dry calls, by the types of their arguments

	args   []value // of the latest call
	result value
	steps  int64 // charged again inside another def, whose size is that of its body written out
}

func (u *unroller) def(s *ast.Def) {
	x := &expansion{types: map[string]value{}}
	for _, param := range s.Params {
		x.params = append(x.params, u.Names.Of(param))
	}
	u.defs[s] = x
	u.declare(s.Name, value{})
	u.expandDry(s, x, make([]value, len(s.Params)))
}

func (u *unroller) expand(def *ast.Def, call *ast.Call) value {
	x := u.defs[def]
	if x == nil {
		return u.checkArguments(call)
	}
	if len(call.Options) > 0 {
		return u.fail(call.Options[0], codeArguments, "", "`%s` is a def here, which takes no options", def.Name.Text)
	}
	if len(call.Args) != len(def.Params) {
		u.wrongCount(call, len(def.Params), signature(def))
		return u.checkArguments(call)
	}
	base := len(u.stack)
	for i := range call.Args {
		u.push(u.deferredArgument(call, i))
	}
	args := u.pop(base)
	u.calls = append(u.calls, call)
	var result value
	switch {
	case u.dry > 0:
		result = u.expandDry(def, x, args)
	case x.result.known && slices.Equal(args, x.args):
		if len(u.calls) > 1 {
			u.spend(x.steps)
		}
		result = x.result
	default:
		x.args, x.result = append(x.args[:0], args...), value{}
		before := u.steps
		result = u.evalBody(def, x, args)
		x.result, x.steps = result, u.steps-before
	}
	u.calls = u.calls[:len(u.calls)-1]
	return result
}

func (u *unroller) deferredArgument(call *ast.Call, i int) value {
	outer := u.deferred
	u.deferring, u.deferred = u.deferring+1, nil
	v := u.argument(call, i)
	if u.deferred != nil {
		v = value{ref: &deferral{u.deferred}}
	}
	u.deferring, u.deferred = u.deferring-1, outer
	return v
}

func (u *unroller) evalBody(def *ast.Def, x *expansion, args []value) value {
	outer := len(u.bound)
	for i, param := range x.params {
		u.enter(param)
		u.values[param.Index] = args[i]
	}
	result := u.eval(def.Body)
	u.bound = u.bound[:outer]
	return result
}

func (u *unroller) expandDry(def *ast.Def, x *expansion, args []value) value {
	var key strings.Builder
	for i := range args {
		args[i] = args[i].blurred()
		fmt.Fprintln(&key, args[i].typeName(), args[i].variable)
	}
	u.spend(stepsPerArray)
	result, found := x.types[key.String()]
	if !found {
		u.dryly(func() { result = u.evalBody(def, x, args).blurred() })
		x.types[key.String()] = result
	}
	return result
}
