package unroll

import (
	"context"
	"math/big"
	"slices"
	"sync"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/ast"
)

// An output is evaluated as a param would be, with a constant in place of each variable. While the model
// is checked those constants are unknown, as missing data is. Later they are the values of a solution,
// and what would be a fault of a constant, such as a zero divisor, only leaves the result undefined.
type outputs struct {
	outputNodes []*ast.Output
	inOutput    bool
	solution    *ground.Solution // nil while the model is checked

	symbolicOutput *symbolicOutput
}

// withConstants runs evaluate with each variable, and each array of them, replaced.
func (u *unroller) withConstants(replace func(variable value) value, evaluate func()) {
	values, invariants, defs := u.values, u.invariants, u.defs
	defer func() {
		u.values, u.invariants, u.defs, u.inOutput = values, invariants, defs, false
		clear(u.mentions[:])
	}()
	u.values, u.inOutput = slices.Clone(values), true
	u.emptyCaches() // which were worked out over variables
	for _, symbol := range u.Names.Symbols {
		if symbol.Kind == resolve.Variable {
			u.values[symbol.Index] = replace(values[symbol.Index])
		}
	}
	evaluate()
}

// emptyCaches replaces the maps of what has been evaluated, and leaves the old ones as they are.
func (u *unroller) emptyCaches() {
	defs := u.defs
	u.invariants, u.defs = map[ast.Expr]value{}, map[*ast.Def]*expansion{}
	clear(u.mentions[:])
	for def, x := range defs {
		u.defs[def] = &expansion{params: x.params, types: map[string]value{}}
	}
}

// unknownConstant returns the type of a variable or an array of them, as that of a constant.
func (u *unroller) unknownConstant(v value) value {
	if v.kind != kindList {
		v = v.blurred()
		v.variable = false
		return v
	}
	a := u.newArray(v.array().axes...)
	a.sample = u.unknownConstant(v.array().sample)
	return a.list().blurred()
}

func (u *unroller) checkOutput(s *ast.Output) {
	u.checkHeadings(s)
	var v value
	u.withConstants(u.unknownConstant, func() { v = u.outputValue(s) })
	u.declare(s.Name, v.blurred())
	u.outputNodes = append(u.outputNodes, s)
	statement := ground.OutputStatement{Name: s.Name.Text, Span: s.Span()}
	if name, isName := s.Value.(*ast.Name); isName && u.namesKind(name, resolve.Variable) {
		statement.Copies = name.Text
	}
	u.model.Outputs = append(u.model.Outputs, statement)
}

func (u *unroller) outputValue(s *ast.Output) value {
	named := slices.ContainsFunc(s.Indices, func(index *ast.Index) bool { return index.Name != nil })
	v := u.ownValue(&ast.Param{At: s.At, Name: s.Name, Indices: s.Indices, Value: s.Value}, named)
	if len(s.Headings) > 0 {
		u.checkRows(s, v)
	}
	return v
}

// A retained is the unroller of a faultless model, with all its constants, kept for outputs and additions.
type retained struct {
	lock     sync.Mutex
	unroller *unroller
}

func (u *unroller) retain() *retained {
	kept := &retained{unroller: u}
	if len(u.outputNodes) > 0 {
		u.model.Evaluator = kept
	}
	return kept
}

func (e *retained) Evaluate(ctx context.Context, solution ground.Solution) ([]ground.Output, error) {
	e.lock.Lock()
	defer e.lock.Unlock()
	u := e.unroller
	u.ctx, u.solution, u.budget, u.diagnostics = context.WithoutCancel(ctx), &solution, budget{}, nil
	clear(u.reported)
	results := make([]ground.Output, len(u.outputNodes))
	for i, s := range u.outputNodes {
		results[i] = u.shown(s, value{})
	}
	u.attempt(func() {
		u.withConstants(u.inSolution, func() {
			u.ctx = ctx
			for i, s := range u.outputNodes {
				u.attempt(func() {
					u.stmt = s
					v := u.outputValue(s)
					u.declare(s.Name, v)
					results[i] = u.shown(s, v)
				})
			}
		})
	})
	if u.halted && ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if len(u.diagnostics) > 0 {
		return results, u.model.Included.LocateAll(u.diagnostics[0])
	}
	return results, nil
}

// inSolution returns the value that the solution gives a scalar over variables, or an array of variables.
func (u *unroller) inSolution(v value) value {
	if v.kind != kindList {
		if v.expr.Op == ground.OpVar && u.model.Vars[v.expr.Var()].Kind == ground.Real {
			return u.fromRat(u.solution.Rat(v.expr.Var()), u.head())
		}
		n := v.expr.Eval(u.solution.Ints)
		if v.kind == kindDecimal {
			return decimal(n, v.places)
		}
		return value{kind: v.kind, known: true, n: n, ref: v.ref}
	}
	if d := v.array().declaration; v.part == 0 && d.Kind == ground.Int && d.Len > 0 {
		a := u.newArray(v.array().axes...)
		a.ints = u.solution.Ints[d.First:][:d.Len]
		return a.list()
	}
	items := make([]value, v.len())
	for i := range items {
		items[i] = u.inSolution(u.item(&v, int64(i)))
	}
	return u.reindexed(u.listOf(items, u.head()), *v.axis())
}

// onlyUndefined reports whether a fault of constants is, in an output, only a value that is undefined.
func (u *unroller) onlyUndefined(code string) bool {
	if u.solution == nil {
		return u.inOutput && code == codeEmpty // a `where` on variables may leave nothing anyway
	}
	return code == codeIndex || code == codeZeroDivisor || code == codeEmpty || code == codeArgumentValue
}

// undefinedInSolution reports whether v has no value in the solution that is being shown.
func (u *unroller) undefinedInSolution(v value) bool {
	return !v.known && u.solution != nil && u.dry == 0
}

// shownExactly rounds a number to nine places if no decimal holds it, and to fewer if it is too large for nine.
func shownExactly(r *big.Rat) *big.Rat {
	const roundedPlaces = 9
	fits := func(r *big.Rat) bool {
		places, finite := r.FloatPrec()
		return finite && places <= maxPlaces && new(big.Rat).Mul(r, big.NewRat(pow10(uint8(places)), 1)).Num().IsInt64()
	}
	rounded := r
	for places := roundedPlaces; places >= 0 && !fits(rounded); places-- {
		rounded, _ = new(big.Rat).SetString(r.FloatString(places))
	}
	return rounded
}

// hasStatedIndices reports whether an output that is being checked indexes an array whose index set no solution can change.
func (u *unroller) hasStatedIndices(at subscript) bool {
	if !u.inOutput || u.solution != nil {
		return false
	}
	if u.namesOutput(at.X) {
		return at.i == 0 && len(u.Names.Of(at.X).Stmt.(*ast.Output).Indices) > 0
	}
	return u.namesKind(at.X, resolve.Variable)
}

func (u *unroller) namesOutput(e ast.Expr) bool { return u.namesKind(e, resolve.Output) }

func (u *unroller) namesKind(e ast.Expr, kind resolve.Kind) bool {
	symbol := u.Names.Of(e)
	return symbol != nil && symbol.Kind == kind
}
