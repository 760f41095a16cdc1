// Package encode turns a ground problem into the variables, clauses and propagators of a solver.
//
// It goes by what a constraint means more than by how it is written: whatever has one small variable
// becomes a literal, whatever has two a bit matrix, and a small function a table. The rest is taken
// apart, with one new variable for each distinct subexpression. Once the problem's own variables
// are fixed, propagation alone fails exactly if a constraint is broken.
package encode

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/piecemeal"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Options say what the encoding is for.
type Options struct {
	Optimise      bool    // encode the objective
	BreakSymmetry bool    // solutions may be lost, as long as a best one is kept
	Relax         bool    // add the linear relaxation, which changes no numbering
	Extensible    bool    // keep what Extend needs
	Memory        int64   // the most bytes that a decomposition may take; 0 for no limit
	GroupOf       []int32 // by constraint, the switch that it depends on, or -1; nil if there are none
}

// An Encoding is a sealed solver for a problem. Equal problems and options give the same numbering.
type Encoding struct {
	*core.Solver
	Problem           *ground.Problem
	Cost              core.Slot                    // to be minimised; see ground.Objective.Cost
	ObjectivePolarity []core.Slot                  // signs of variables that the objective would like low
	Orders            map[core.Var]prop.Difference // by Boolean, the precedence that it imposes if true; if false, the reverse
	Distinct          map[core.Var][]Member        // where to ask which of a variable's values are free
	Unordered         []bool                       // marks the starts of tasks whose order has no Booleans; it may be short
	Switches          []core.Literal               // by group
	Enums             []*prop.Enum                 // by variable; nil for one whose values are not told apart
	Owner             []core.Var                   // by variable: the one to branch on in its place, usually itself; 0 for none
	// Relaxation is nil unless it was asked for and can see more than propagation does.
	Relaxation *prop.Relaxation
	// Consistent marks the constraints that hold of every value left, once all their variables but one are fixed.
	Consistent []bool
	// OmitFromCacheKey marks those that need nothing remembered of a fixed variable, once the other domains have been narrowed.
	OmitFromCacheKey []bool

	domains []ground.Domain // by variable
	encoder *encoder        // nil unless Extensible
}

// Var returns the solver's variable for one of the problem's.
func Var(v ground.VarID) core.Var { return core.Var(v) + 1 }

// A Cache holds what encodings of one problem can share. They must not be built at the same time.
type Cache struct {
	tabulator *relation.Tabulator
	lists     map[*relation.Values][]int64
	relations map[*relation.Matrix]*prop.Relation
	paged     map[*relation.Matrix]*prop.PagedRelation
	supports  map[supportsKey]*prop.Supports
	resources *piecemeal.Findings // nil until they have been looked for
}

// NewCache returns an empty cache.
func NewCache() *Cache {
	return &Cache{
		relation.NewTabulator(&relation.Ledger{}), map[*relation.Values][]int64{},
		map[*relation.Matrix]*prop.Relation{}, map[*relation.Matrix]*prop.PagedRelation{}, map[supportsKey]*prop.Supports{}, nil,
	}
}

type encoder struct {
	*Encoding
	*Cache
	build    ground.Builder
	err      error
	instance int32 // of the constraint in hand
	byValue  bool  // it has an alldifferent that works value by value

	labels []*relation.Values // by variable, once asked for
	values []int64            // for evaluating, by the ground number of a variable
	budget int64              // the work that tabulation may still take
	memory int64
	paid   map[tabulation]bool
	memo

	links        []prop.Link
	pagedLinks   []prop.PagedLink
	differences  []prop.Difference
	apart        []prop.Difference // To is not From + Length
	wideUnequals int
	unequal      [][2]core.Var // pairs that must differ
	distinct     [][]core.Var  // sets that must differ
	orderedPairs int           // of tasks, that have a Boolean for their order
	rows         []form        // the unguarded linear inequalities, if wantRows
	wantRows     bool
	notes        *notes // nil unless relaxing
}

// New encodes p, whose domains must be finite.
func New(m *work.Meter, p *ground.Problem, options Options, cache *Cache) (*Encoding, error) {
	if !p.Finite() {
		return nil, &engine.ShapeError{Reason: "search needs every variable to have finitely many values"}
	}
	x := &encoder{
		Encoding: &Encoding{Solver: core.New(m, len(p.Vars)), Problem: p},
		Cache:    cache,
		memory:   options.Memory,
		wantRows: options.Optimise && len(p.Terms()) > 1,
		budget:   tabulationBudget,
	}
	if options.Extensible {
		x.encoder, x.Cache = x, NewCache() // it may extend while another encodes
	}
	if options.Relax {
		x.notes = newNotes()
	}
	x.Consistent, x.OmitFromCacheKey = make([]bool, len(p.Constraints)), make([]bool, len(p.Constraints))
	x.domains = append(make([]ground.Domain, 0, len(p.Vars)+1), ground.Between(0, 0))
	for _, domain := range narrowedDomains(m, p, options.GroupOf) {
		x.newVar(domain)
	}
	x.constraints(options.GroupOf)
	if options.Optimise && x.going() {
		x.objective()
	}
	x.finish(options)
	if x.err == nil && !x.Charge() {
		x.err = m.Err()
	}
	if x.err != nil {
		return nil, x.err
	}
	x.grow()
	x.Seal()
	return x.Encoding, nil
}

// going reports whether there is any point in going on.
func (x *encoder) going() bool { return x.err == nil && x.Charge() && !x.Refuted() }

// failed notes an error, and reports whether there was one.
func (x *encoder) failed(err error) bool {
	if x.err == nil {
		x.err = err
	}
	return err != nil
}

func (x *encoder) constraints(groupOf []int32) {
	for _, group := range groupOf {
		for int(group) >= len(x.Switches) {
			x.Switches = append(x.Switches, x.NewBool())
			x.hide(x.Switches[len(x.Switches)-1].Var())
		}
	}
	replaced := x.postPiecemeal(groupOf)
	for i := range x.Problem.Constraints {
		if !x.going() {
			return
		}
		if replaced[i] {
			continue
		}
		c, guard := &x.Problem.Constraints[i], core.True
		if groupOf != nil && groupOf[i] >= 0 {
			guard = x.Switches[groupOf[i]]
		}
		x.instance, x.byValue = c.Instance, false
		x.post(x.withoutConstants(c.Expr, c.Scope), true, guard)
		x.Consistent[i] = len(c.Scope) <= 2 && x.allSmall(c.Scope) && x.budget > 0
		x.OmitFromCacheKey[i] = x.byValue && c.Expr.Op == ground.OpAllDifferent && allAre(c.Expr.Args, isShiftedLeaf)
	}
}

// withoutConstants replaces the variables that have only one value.
func (x *encoder) withoutConstants(e *ground.Expr, scope []ground.VarID) *ground.Expr {
	for _, v := range scope {
		if d := x.domains[Var(v)]; d.Min() == d.Max() {
			return x.build.Substitute(e, func(v *ground.Expr) *ground.Expr {
				if d := x.domains[Var(v.Var())]; d.Min() != d.Max() {
					return v
				} else if v.Bool {
					return ground.Truth(d.Min() != 0)
				}
				return x.build.Const(x.Value(Var(v.Var())))
			})
		}
	}
	return e
}

// finish adds the propagators that need to see all constraints together.
func (x *encoder) finish(options Options) {
	var largest []core.Var
	for _, step := range []func(){
		func() { x.addImpliedCircuits(options) },
		x.mergeLinks,
		func() { largest = x.addCliques() },
		x.addRelaxation,
		func() {
			if options.BreakSymmetry {
				x.breakValueSymmetry(largest, options.Optimise)
			}
		},
		func() { prop.AddLinks(x.Solver, x.links) },
		func() { prop.AddPagedLinks(x.Solver, x.pagedLinks) },
		func() { prop.AddDifferences(x.Solver, x.differences) },
		func() { prop.AddApart(x.Solver, x.apart) },
		func() { prop.AddLoops(x.Solver, x.differences) },
	} {
		if x.going() {
			step()
		}
	}
}

// Solution appends the values of the problem's variables, which must be fixed.
func (e *Encoding) Solution(values []int64) []int64 {
	for v := range e.Problem.Vars {
		values = append(values, e.Value(Var(ground.VarID(v))))
	}
	return values
}
