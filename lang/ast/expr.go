package ast

import "math"

// An Expr is an expression.
type Expr interface {
	Node
	expr()
}

// An Op is an operator, spelt as in the language.
type Op string

// The operators.
const (
	Iff     Op = "iff"
	Implies Op = "implies"
	Or      Op = "or"
	Xor     Op = "xor"
	And     Op = "and"
	Not     Op = "not"
	Eq      Op = "=="
	Ne      Op = "!="
	Lt      Op = "<"
	Le      Op = "<="
	Gt      Op = ">"
	Ge      Op = ">="
	In      Op = "in"
	NotIn   Op = "not in"
	Range   Op = ".."
	Add     Op = "+"
	Sub     Op = "-"
	Mul     Op = "*"
	Div     Op = "/"
	Mod     Op = "%"
)

// Bad stands where an expression is missing or malformed.
type Bad struct{ At }

// A Name is an identifier, in Unicode's composed form.
type Name struct {
	At
	Text string
}

// An Int is an integer literal that fits 64 bits. A time such as 08:30 is one too, in minutes.
type Int struct {
	At
	Value int64
}

// A Number is any other numeric literal: a decimal, or an integer past 64 bits.
type Number struct {
	At
	Digits string // without underscores, as in "2.5"
}

// A String is a string literal with its escapes resolved, in Unicode's composed form.
type String struct {
	At
	Value string
}

// A Keyword is one of true, false, bool, int, real and inf.
type Keyword struct {
	At
	Word string
}

// Wildcard is "_".
type Wildcard struct{ At }

// Unary is "-x" or "not x".
type Unary struct {
	At
	Op Op
	X  Expr
}

// A Chain is two or more operands joined by operators of one precedence, as in
// "a + b - c", "a < b <= c", "x in s" or "a..b". Ops[i] stands between Operands[i] and
// Operands[i+1]. A chain of "implies" groups to the right, and a chain of comparisons is a conjunction.
type Chain struct {
	At
	Operands []Expr
	Ops      []Op
}

// If is "if cond then a else b".
type If struct {
	At
	Cond, Then, Else Expr
}

// Paren is "(x)".
type Paren struct {
	At
	X Expr
}

// Lookup is "x[indices]".
type Lookup struct {
	At
	X       Expr
	Indices []Expr
}

// Call is "name(args)".
type Call struct {
	At
	Func *Name
	Args []Expr
	// Options follow the arguments. Only csv and sheet take any.
	Options []*Option
}

// An Option is "name: value" in a [Call].
type Option struct {
	At
	Name  string
	Value Expr
}

// Tuple is "(a, b)" or "(a,)".
type Tuple struct {
	At
	Items []Expr
}

// List is "[a, b]".
type List struct {
	At
	Items []Expr
}

// Set is "{a, b}".
type Set struct {
	At
	Items []Expr
}

// A Comprehension is "element for generators". It is always the only item of
// a [List] or [Set], or the only argument of a [Call].
type Comprehension struct {
	At
	Element    Expr
	Generators []*Generator
}

// Rows is a table literal of only integers and wildcards, "{(1, 2), (2, _)}",
// packed because such literals can be very long. Any other table literal is a [Set] of tuples.
type Rows struct {
	At
	Width int
	Cells []int64 // row after row; AnyCell is "_"
}

// AnyCell stands for "_" in [Rows].
const AnyCell int64 = math.MinInt64

func (*Bad) expr()           {}
func (*Name) expr()          {}
func (*Int) expr()           {}
func (*Number) expr()        {}
func (*String) expr()        {}
func (*Keyword) expr()       {}
func (*Wildcard) expr()      {}
func (*Unary) expr()         {}
func (*Chain) expr()         {}
func (*If) expr()            {}
func (*Paren) expr()         {}
func (*Lookup) expr()        {}
func (*Call) expr()          {}
func (*Tuple) expr()         {}
func (*List) expr()          {}
func (*Set) expr()           {}
func (*Comprehension) expr() {}
func (*Rows) expr()          {}
