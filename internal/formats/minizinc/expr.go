package minizinc

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
)

// A level says how tightly an operator binds.
type level int

const (
	logical level = iota // always bracketed inside another, so that nobody has to know their order
	comparison
	additive
	multiplicative
	atom
)

// A phrase is an expression's text and the level of its outermost operator.
type phrase struct {
	text  string
	level level
}

// above returns the text as an operand of an operator of the given level.
func (p phrase) above(outer level) string {
	if p.level > outer {
		return p.text
	}
	return "(" + p.text + ")"
}

// longChain is how many operands go into a list rather than between operators, which MiniZinc nests on its stack.
const longChain = 8

func call(function string, args ...string) phrase {
	return phrase{function + "(" + strings.Join(args, ", ") + ")", atom}
}

func infix(x phrase, op string, y phrase, l level) phrase {
	return phrase{x.above(l) + " " + op + " " + y.above(l), l}
}

func (w *writer) truth(e *ground.Expr) phrase {
	switch {
	case e.Op == ground.OpConst:
		return phrase{strconv.FormatBool(e.Val != 0), atom}
	case !e.Bool:
		return infix(w.number(e), "!=", phrase{"0", atom}, comparison)
	}
	switch e.Op {
	case ground.OpEq, ground.OpNe, ground.OpLt, ground.OpLe:
		return w.compare(e)
	case ground.OpNot:
		return phrase{"not " + w.truth(e.Args[0]).above(multiplicative), logical}
	case ground.OpAnd:
		return w.connect(e.Args, ` /\ `, "forall")
	case ground.OpOr:
		return w.connect(e.Args, ` \/ `, "exists")
	case ground.OpInSet:
		return w.inSet(e.Args[0], *e.Set)
	case ground.OpInTable:
		return w.testedTable(e)
	default:
		if e.IsGlobal() {
			return w.testedGlobal(e)
		}
		return w.choice(e, w.truth)
	}
}

func (w *writer) number(e *ground.Expr) phrase {
	if e.Bool && e.Op != ground.OpConst {
		return call("bool2int", w.truth(e).text)
	}
	w.noteSize(w.rangeOf(e))
	switch e.Op {
	case ground.OpConst:
		return w.constant(nil, e.Val)
	case ground.OpSum:
		return w.sum(e)
	case ground.OpScale:
		return w.scaled(e.Val, e.Args[0])
	case ground.OpMul:
		return infix(w.number(e.Args[0]), "*", w.number(e.Args[1]), multiplicative)
	case ground.OpDiv:
		return w.divide(e, "div", totalDiv)
	case ground.OpMod:
		return w.divide(e, "mod", totalMod)
	case ground.OpAbs:
		return call("abs", w.number(e.Args[0]).text)
	case ground.OpMin:
		return call("min", w.array(e.Args, false))
	case ground.OpMax:
		return call("max", w.array(e.Args, false))
	default:
		if e.IsGlobal() {
			return w.numericGlobal(e)
		}
		if enum := w.enumOf(e); enum != nil {
			return w.position(enum, w.member(e).text)
		}
		return w.choice(e, w.number)
	}
}

// choice spells the expressions that may be of either type.
func (w *writer) choice(e *ground.Expr, branch func(*ground.Expr) phrase) phrase {
	switch e.Op {
	case ground.OpIf:
		return phrase{fmt.Sprintf("if %s then %s else %s endif", w.truth(e.Args[0]).text, branch(e.Args[1]).text, branch(e.Args[2]).text), atom}
	case ground.OpElement:
		return w.element(e)
	default:
		if helper := w.helperOf(e.Var()); helper != nil {
			return phrase{helper.name, atom}
		}
		return w.member(e)
	}
}

// rangeOf bounds e. It works from its arguments' remembered ranges, so that asking at every node stays linear.
func (w *writer) rangeOf(e *ground.Expr) ground.Interval {
	if len(e.Args) == 0 || e.ConstantList() {
		in, _ := e.Range(w.hull)
		return in
	}
	in, known := w.bounds[e]
	if !known {
		standIns, shallow := make([]ground.Expr, len(e.Args)), *e
		shallow.Args = make([]*ground.Expr, len(e.Args))
		for i := range standIns {
			standIns[i], shallow.Args[i] = ground.Expr{Op: ground.OpVar, Val: int64(i)}, &standIns[i]
		}
		in, _ = shallow.Range(func(i ground.VarID) ground.Interval { return w.rangeOf(e.Args[i]) })
		w.bounds[e] = in
	}
	return in
}

func (w *writer) constant(enum *ground.Enum, v int64) phrase {
	if v < 0 {
		return phrase{w.names.value(nil, v), multiplicative}
	}
	return phrase{w.names.value(enum, v), atom}
}

var comparisons = map[ground.Op]string{ground.OpEq: "=", ground.OpNe: "!=", ground.OpLt: "<", ground.OpLe: "<="}

func (w *writer) compare(e *ground.Expr) phrase {
	x, y := e.Args[0], e.Args[1]
	if x.Bool && y.Bool && (e.Op == ground.OpEq || e.Op == ground.OpNe) {
		return infix(w.truth(x), map[ground.Op]string{ground.OpEq: "<->", ground.OpNe: "xor"}[e.Op], w.truth(y), logical)
	}
	spell := w.number
	if enum := w.sharedEnum(e.Args); enum != nil {
		spell = w.memberOf(enum)
	}
	return infix(spell(x), comparisons[e.Op], spell(y), comparison)
}

func (w *writer) connect(args []*ground.Expr, op, function string) phrase {
	if len(args) > longChain {
		return call(function, w.array(args, true))
	}
	operands := make([]string, len(args))
	for i, arg := range args {
		operands[i] = w.truth(arg).above(logical)
	}
	return phrase{strings.Join(operands, op), logical}
}

func (w *writer) inSet(e *ground.Expr, set ground.Domain) phrase {
	var x phrase
	enum := w.enumOf(e)
	if enum != nil {
		x, set = w.member(e), set.Intersect(ground.Between(1, int64(len(enum.Members))))
	} else {
		x = w.number(e)
	}
	var tests []string
	if len(set) > 0 && set.Min() == ground.NegInf {
		if set[0].Hi == ground.PosInf {
			return w.truth(ground.True)
		}
		tests, set = append(tests, infix(x, "<=", w.number(&ground.Expr{Val: set[0].Hi}), comparison).text), set[1:]
	}
	if last := len(set) - 1; last >= 0 && set.Max() == ground.PosInf {
		tests, set = append(tests, infix(x, ">=", w.number(&ground.Expr{Val: set[last].Lo}), comparison).text), set[:last]
	}
	if len(set) > 0 {
		tests = append(tests, x.above(comparison)+" in "+w.set(enum, set))
	}
	switch len(tests) {
	case 0:
		return w.truth(ground.False)
	case 1:
		return phrase{tests[0], comparison}
	}
	return phrase{strings.Join(tests, ` \/ `), logical}
}

func (w *writer) scaled(factor int64, e *ground.Expr) phrase {
	switch factor {
	case 1:
		return w.number(e)
	case -1:
		return phrase{"-" + w.number(e).above(multiplicative), multiplicative}
	}
	w.noteSize(ground.Interval{Lo: factor, Hi: factor})
	return phrase{w.constant(nil, factor).text + " * " + w.number(e).above(multiplicative), multiplicative}
}

func (w *writer) sum(e *ground.Expr) phrase {
	var text strings.Builder
	if len(e.Args) > longChain || len(e.Args) > 2 && w.wholeArray(e.Args) != nil {
		text.WriteString(call("sum", w.array(e.Args, false)).text)
	} else {
		for i, arg := range e.Args {
			switch {
			case i == 0:
				text.WriteString(w.number(arg).above(additive))
			case arg.Op == ground.OpScale && arg.Val < 0 && arg.Val != ground.NegInf:
				w.noteSize(w.rangeOf(arg))
				text.WriteString(" - " + w.scaled(-arg.Val, arg.Args[0]).above(additive))
			default:
				text.WriteString(" + " + w.number(arg).above(additive))
			}
		}
	}
	w.noteSize(ground.Interval{Lo: e.Val, Hi: e.Val})
	if e.Val < 0 && e.Val != ground.NegInf {
		fmt.Fprintf(&text, " - %d", -e.Val)
	} else if e.Val != 0 {
		text.WriteString(" + " + w.names.value(nil, e.Val))
	}
	return phrase{text.String(), additive}
}

// The helpers stand in for operations that might be undefined. The constraints say what follows where they are.
const (
	totalDiv = `% x div y, or 0 if y is 0.
function var int: div_or_0(var int: x, var int: y) = (x * bool2int(y != 0)) div (y + bool2int(y = 0));
`
	totalMod = `% x mod y, or 0 if y is 0.
function var int: mod_or_0(var int: x, var int: y) = x mod (y + bool2int(y = 0));
`
	totalIndex = `% i, or 1 if i is not in 1..n.
function var int: index_or_1(var int: i, int: n) = min(n, max(1, i * bool2int(i <= n)));
`
)

func (w *writer) divide(e *ground.Expr, op, helper string) phrase {
	x, y, divisor := w.number(e.Args[0]), w.number(e.Args[1]), e.Args[1]
	in := w.rangeOf(divisor)
	if in.Lo > 0 || in.Hi < 0 || w.isDeclared(divisor) && !w.model.Vars[divisor.Var()].Domain.Contains(0) {
		return infix(x, op, y, multiplicative)
	}
	w.helpers[helper] = true
	return call(op+"_or_0", x.text, y.text)
}
