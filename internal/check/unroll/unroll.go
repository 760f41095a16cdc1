// Package unroll checks a model's types and unrolls it into a ground model.
//
// One evaluator does both. A value is a constant, an expression over variables, or
// unknown, with only its type. Unknown values stand for missing data and for the results
// of faults, and no operation complains of them, so errors do not cascade. Code that
// does not run (an empty loop, a branch not taken, a def never called) is evaluated
// once "dry": its loops run once over unknown values, and only faults of type count.
//
// Time and memory are both charged to one budget of steps, so a runaway model is refused early.
package unroll

import (
	"context"
	"slices"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/formats/data"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/slab"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// An Input is a resolved tree, which may have faults, and its data.
type Input struct {
	Tree  *ast.File
	Names *resolve.Names
	Scale limits.Scale
	Data  map[string]data.Entry
	// DataLost says that some data could not be read, so that no param's value can be trusted.
	DataLost bool
	// Faulty says that an error has been reported already.
	Faulty bool
	// Read returns a file that the model names at a place.
	Read func(path string, at diag.Span) (*diag.File, error)

	units    *ground.Units // filled in if set; see WithUnits
	foreseen []string      // the members that an earlier attempt met too late
}

// An Output is what unrolling found.
type Output struct {
	Model       *ground.Model // nil if there is any fault, or data is missing
	Diagnostics []diag.Diagnostic
	Missing     []*resolve.Symbol
	Warnings    []diag.Diagnostic // about data
	TabsRead    []TabRead

	values   []value
	origins  map[*resolve.Symbol]string
	partial  *ground.Model
	retained *retained
}

type unroller struct {
	Input
	ctx   context.Context
	model *ground.Model
	b     ground.Builder

	values    []value           // by symbol; defs do not recur, so one place for each local is enough
	depths    []int32           // by symbol: a local's place in bound
	bound     []*resolve.Symbol // the locals in scope, outermost first
	reach     int32             // the outermost place in bound that the expression being hoisted has read
	calls     []*ast.Call       // of the defs being expanded
	stmt      ast.Stmt
	dry       int
	visits    int64             // how often the current statement is sure to run, in all
	when      presence          // of the current statement, from the loops around it
	looping   int               // how many for statements are open
	outermost *ast.For          // of those
	checked   map[ast.Node]bool // what has been evaluated dry

	mentions     [mentionsCached]mention
	nothing      value
	invariants   map[ast.Expr]value // what is the same at every binding
	defs         map[*ast.Def]*expansion
	names        map[string]*namesakes
	enumOpen     bool      // the members of some enum are unknown
	dataWords    []*origin // the first mention in data of each string that was then no member
	missing      []*resolve.Symbol
	origins      map[*resolve.Symbol]string
	references   []*ground.Expr // by variable, made on first use
	small        [smallConstants]*ground.Expr
	latest       *ground.Statement
	statements   map[ast.Stmt]*ground.Statement
	bindings     []ground.Binding    // of the loops as they stand; nil once one moves on
	longDecimals map[diag.Span]value // by statement
	openNeeds    []openNeed
	incomplete   bool // some statement was left out of the model

	extendedText *diag.File // while there is an Addition

	stack        []value // scratch for operands
	exprs        []*ground.Expr
	point        []int64 // scratch for evaluating ground expressions
	columns      []value // the types of the latest table
	setSlab      slab.Of[set]
	intervalSlab slab.Of[ground.Interval]
	arraySlab    slab.Of[array]
	axisSlab     slab.Of[axis]
	originSlab   slab.Of[origin]
	bindingsSlab slab.Of[ground.Binding]

	goals
	outputs
	sheets
	budget
	faults
}

// File unrolls a model. Its only error is the context's.
func File(ctx context.Context, input Input) (*Output, error) {
	symbols := len(input.Names.Symbols)
	u := &unroller{
		Input: input, ctx: ctx, model: &ground.Model{Source: input.Tree.Source},
		values: make([]value, symbols), depths: make([]int32, symbols),
		checked: map[ast.Node]bool{}, invariants: map[ast.Expr]value{}, defs: map[*ast.Def]*expansion{},
		names: map[string]*namesakes{}, origins: map[*resolve.Symbol]string{}, statements: map[ast.Stmt]*ground.Statement{},
		sheets: sheets{books: map[*diag.File]*data.Book{}},
		faults: faults{reported: map[diag.Location]bool{}},
	}
	for _, member := range input.foreseen {
		u.named(member).foreseen = true
	}
	for _, statement := range input.Tree.Statements {
		u.attempt(func() { u.statement(statement) })
	}
	if len(u.lateMembers) > 0 {
		input.foreseen = slices.Concat(input.foreseen, u.lateMembers)
		return File(ctx, input)
	}
	u.attempt(u.implicitGoal)
	u.attempt(u.warnOfSerials)
	u.attempt(u.finish)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	output := &Output{Diagnostics: u.diagnostics, Missing: u.missing, values: u.values, origins: u.origins, partial: u.model}
	output.Warnings, output.TabsRead = u.warnings, u.tabsRead
	if u.whole() {
		output.Model = u.model
		output.retained = u.retain()
	}
	return output, nil
}

// whole reports whether the ground model so far says all that the source does.
func (u *unroller) whole() bool {
	return !u.Faulty && !u.incomplete && len(u.diagnostics) == 0 && len(u.missing) == 0
}

// abandoned is the panic that leaves a statement at once.
type abandoned struct{}

// attempt runs one top-level statement, which may be abandoned.
func (u *unroller) attempt(run func()) {
	if u.halted {
		return
	}
	defer func() {
		if cause := recover(); cause == (abandoned{}) {
			u.incomplete = true
			u.bound, u.calls, u.stack, u.exprs, u.bindings = nil, nil, nil, nil, nil
			u.dry, u.looping, u.nesting, u.deferring, u.deferred, u.muted = 0, 0, 0, 0, nil, false
		} else if cause != nil {
			panic(cause)
		}
	}()
	u.repeats, u.visits, u.when = 0, 1, presence{}
	run()
}

func (u *unroller) statement(statement ast.Stmt) {
	u.stmt = statement
	u.spend(1)
	if len(u.Tree.Incomplete) > 0 && u.Tree.Incomplete[statement] {
		u.halfTyped(statement)
		return
	}
	switch s := statement.(type) {
	case *ast.Param:
		u.param(s)
	case *ast.Enum:
		u.enum(s)
	case *ast.Domain:
		u.declare(s.Name, u.namedSet(s.Value))
	case *ast.Table:
		u.declare(s.Name, u.namedTable(s.Value))
	case *ast.Var:
		u.variables(s)
	case *ast.Def:
		u.def(s)
	case *ast.Constraint:
		u.constraint(s)
	case *ast.Prefer:
		u.prefer(s)
	case *ast.Output:
		u.checkOutput(s)
	case *ast.Assert:
		u.assert(s)
	case *ast.For:
		u.loop(s)
	case *ast.Objective:
		u.optimise(s)
	case *ast.Expect:
		u.expect(s)
	}
}

// halfTyped learns what it can from a statement with a syntax error. What it declares stays unknown.
func (u *unroller) halfTyped(statement ast.Stmt) {
	switch s := statement.(type) {
	case *ast.Enum:
		u.openEnum(s)
	case *ast.Include:
		u.enumOpen = true
	case *ast.For:
		// The names of its head stay unknown.
		u.dryly(func() { u.body(s) })
	case *ast.Var:
		u.muted = true
		u.dryly(func() { u.variables(s) })
		u.muted = false
	}
}

func (u *unroller) declare(name *ast.Name, v value) {
	if symbol := u.Names.Of(name); symbol != nil {
		u.values[symbol.Index] = v
	}
}

func (u *unroller) dryly(run func()) {
	u.dry++
	run()
	u.dry--
}

// unchecked reports whether code that is being passed over still needs its dry run, which the caller must then give it.
func (u *unroller) unchecked(node ast.Node) bool {
	if u.dry > 0 {
		return true
	}
	if u.checked[node] {
		return false
	}
	u.checked[node] = true
	return true
}

// typeOf evaluates e dry.
func (u *unroller) typeOf(e ast.Expr) value {
	u.dry++
	v := u.eval(e)
	u.dry--
	return v.blurred()
}
