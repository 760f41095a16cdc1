package ground

import (
	"slices"

	"github.com/cspc-lang/cspc/lang/diag"
)

// An Op says what an Expr computes. Truth values are the integers 0 and 1.
//
// Every Op is total. The language's rule that a zero divisor or a bad index
// falsifies the nearest truth-valued expression is already spelt out, as a
// guard in a conjunction with that expression.
type Op uint8

// The operations, with what each computes.
const (
	OpConst   Op = iota // Val
	OpVar               // the variable numbered Val
	OpSum               // Val + Args[0] + Args[1] + ...
	OpScale             // Val * Args[0]
	OpMul               // Args[0] * Args[1]
	OpDiv               // Args[0] / Args[1], toward zero; 0 for a zero divisor
	OpMod               // Args[0] % Args[1], with the dividend's sign; 0 for a zero divisor
	OpAbs               // |Args[0]|
	OpMin               // the least of Args
	OpMax               // the greatest of Args
	OpIf                // Args[1] if Args[0] holds, else Args[2]
	OpElement           // item Args[0] - Val of the list Args[1], counted from 0; its first item if there is none such
	OpList              // not a value: the items of an OpElement, of which there is at least one

	OpEq      // Args[0] == Args[1]; also iff
	OpNe      // Args[0] != Args[1]; also xor
	OpLt      // Args[0] < Args[1]
	OpLe      // Args[0] <= Args[1]
	OpNot     // not Args[0]
	OpAnd     // all of Args
	OpOr      // any of Args
	OpInSet   // Args[0] is in Set, whose ends may be infinite
	OpInTable // Args, which may be any expressions, match a row of Table

	// The globals, each with a file of its own. See [Global].
	OpAllDifferent  // no two of Args are equal
	OpUnique        // no two of Items() that are present are equal
	OpCountDistinct // the number of different Items() that are present
	OpPow           // Args[0] to the power of Args[1]; 1 for an exponent of 0 or less
	OpLex           // the LexSides() are in dictionary order
	OpNoOverlap     // no moment lies in two of Tasks()
	OpCumulative    // the greatest total need of Tasks() at any moment
	OpCircuit       // the Successors() form one cycle
	OpSubcircuit    // those of the Successors() that are not loops form at most one cycle
	OpRegular       // the Automaton() accepts Args

	opCount = iota
)

// An Expr is an expression over variables. Only a Builder makes one, and it is
// never changed afterwards, so expressions share their parts freely.
type Expr struct {
	Op    Op
	Bool  bool   // it is a truth value
	Depth uint16 // of the tree below it, saturating
	Size  uint32 // nodes of that tree with shared parts counted each time, saturating
	Val   int64
	Args  []*Expr
	Set   *Domain   // of OpInSet and OpRegular; on an OpList of only constants, their values
	Table *Table    // of OpInTable and OpRegular
	Span  diag.Span // of arithmetic, to place an overflow
}

// Var returns the variable of an OpVar.
func (e *Expr) Var() VarID { return VarID(e.Val) }

// IsConst reports whether e is the constant v.
func (e *Expr) IsConst(v int64) bool { return e.Op == OpConst && e.Val == v }

// ConstantList reports whether e is an OpList of only constants. Such lists
// may be long and are shared between constraints, so walks should skip them.
func (e *Expr) ConstantList() bool { return e.Op == OpList && e.Set != nil }

// Splittable reports whether e is a conjunction that the modeller wrote as one,
// rather than a range test or a guarded expression.
func (e *Expr) Splittable() bool { return e.Op == OpAnd && e.Val == 0 }

// AppendScope appends e's variables to scope, ascending and each once.
func (e *Expr) AppendScope(scope []VarID) []VarID {
	start := len(scope)
	scope = e.appendVars(scope)
	slices.Sort(scope[start:])
	return scope[:start+len(slices.Compact(scope[start:]))]
}

func (e *Expr) appendVars(vars []VarID) []VarID {
	if e.Op == OpVar {
		return append(vars, e.Var())
	}
	if !e.ConstantList() {
		for _, arg := range e.Args {
			vars = arg.appendVars(vars)
		}
	}
	return vars
}
