package loadtest

import (
	"fmt"
	"strconv"
	"strings"
)

// A precedence is a row of the language's table of operators. Phrases get only the parentheses that it calls for.
type precedence int

const (
	conditional precedence = iota
	equivalence
	implication
	disjunction
	conjunction
	negation
	comparison
	ranging
	addition
	multiplication
	prefix
	atom
)

// at spells p as an operand that must bind at least so tightly.
func (p phrase) at(least precedence) string {
	if p.binds < least {
		return "(" + p.text + ")"
	}
	return p.text
}

func fixed(text string, n int64) phrase {
	return phrase{text, atom, func(*world) result { return result{n: n} }}
}

func number(n int64) phrase {
	p := fixed(strconv.FormatInt(n, 10), n)
	if n < 0 {
		p.binds = prefix
	}
	return p
}

func texts(phrases []phrase) string {
	parts := make([]string, len(phrases))
	for i, p := range phrases {
		parts[i] = p.text
	}
	return strings.Join(parts, ", ")
}

// strict makes a phrase that is undefined wherever an operand is.
func strict(text string, binds precedence, apply func(n []int64) result, operands ...phrase) phrase {
	return phrase{text, binds, func(w *world) result {
		values := make([]int64, len(operands))
		for i, operand := range operands {
			r := operand.eval(w)
			if r.undefined {
				return undefined
			}
			values[i] = r.n
		}
		return apply(values)
	}}
}

// decided makes a truth-valued phrase false where it would be undefined.
func decided(p phrase) phrase {
	return phrase{p.text, p.binds, func(w *world) result { return result{n: p.eval(w).n} }}
}

func predicate(text string, binds precedence, holds func(n []int64) bool, operands ...phrase) phrase {
	return decided(strict(text, binds, func(n []int64) result { return truth(holds(n)) }, operands...))
}

func binary(a phrase, op string, b phrase) phrase {
	binds := map[string]precedence{
		"iff": equivalence, "implies": implication, "or": disjunction, "xor": disjunction, "and": conjunction,
		"+": addition, "-": addition, "*": multiplication, "/": multiplication, "%": multiplication,
	}[op]
	left, right := binds, binds+1
	if binds == implication {
		left, right = right, left
	}
	if binds == conditional {
		binds, left, right = comparison, ranging, ranging
	}
	p := strict(fmt.Sprintf("%s %s %s", a.at(left), op, b.at(right)), binds, func(n []int64) result { return apply(n[0], op, n[1]) }, a, b)
	if binds <= comparison {
		return decided(p)
	}
	return p
}

func apply(a int64, op string, b int64) result {
	switch {
	case op == "+":
		return result{n: a + b}
	case op == "-":
		return result{n: a - b}
	case op == "*":
		return result{n: a * b}
	case (op == "/" || op == "%") && b == 0:
		return undefined
	case op == "/":
		return result{n: a / b}
	case op == "%":
		return result{n: a % b}
	}
	switch op {
	case "==", "iff":
		return truth(a == b)
	case "!=", "xor":
		return truth(a != b)
	case "<":
		return truth(a < b)
	case "<=", "implies":
		return truth(a <= b)
	case ">":
		return truth(a > b)
	case ">=":
		return truth(a >= b)
	case "and":
		return truth(a+b == 2)
	}
	return truth(a+b > 0)
}

func ifThenElse(condition, then, otherwise phrase) phrase {
	return phrase{fmt.Sprintf("if %s then %s else %s", condition.text, then.text, otherwise.text), conditional, func(w *world) result {
		if condition.holds(w) {
			return then.eval(w)
		}
		return otherwise.eval(w)
	}}
}

// A list is the text of a list, its first index, and its items.
type list struct {
	text  string
	first int64
	items []phrase
}

func listOf(items []phrase) list { return list{"[" + texts(items) + "]", 1, items} }

func (l list) has(index int64) bool { return index >= l.first && index < l.first+int64(len(l.items)) }

func (l list) lookup(index phrase) phrase {
	return strict(l.text+"["+index.text+"]", atom, func(n []int64) result {
		if !l.has(n[0]) {
			return undefined
		}
		return result{n: n[1+n[0]-l.first]}
	}, append([]phrase{index}, l.items...)...)
}

// A series is the arguments of an aggregate.
type series struct {
	text  string
	items func(*world) []result
}

func (l list) series() series {
	return series{l.text, func(w *world) []result {
		results := make([]result, len(l.items))
		for i, item := range l.items {
			results[i] = item.eval(w)
		}
		return results
	}}
}

// aggregate applies a function to a series. Of nothing, min and max are undefined.
func aggregate(function string, s series) phrase {
	p := phrase{function + "(" + s.text + ")", atom, func(w *world) result {
		items := s.items(w)
		var sum, least, greatest int64
		seen := map[int64]bool{}
		for i, item := range items {
			if item.undefined {
				return undefined
			}
			if i == 0 {
				least, greatest = item.n, item.n
			}
			sum, least, greatest, seen[item.n] = sum+item.n, min(least, item.n), max(greatest, item.n), true
		}
		switch function {
		case "min":
			return result{least, len(items) == 0}
		case "max":
			return result{greatest, len(items) == 0}
		case "all":
			return truth(sum == int64(len(items)))
		case "any":
			return truth(sum > 0)
		case "alldifferent":
			return truth(len(seen) == len(items))
		}
		return result{n: sum}
	}}
	if strings.HasPrefix(function, "a") {
		return decided(p)
	}
	return p
}
