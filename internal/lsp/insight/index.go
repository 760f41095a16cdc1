package insight

import (
	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
)

// An index leads from places in the source into the ground model, so that a hover need not search it.
type index struct {
	declarations map[int32]*ground.Declaration     // by where the name starts
	items        map[*ground.Declaration]diag.Span // the name with its index sets
	statements   map[int32]*unrolled               // by where the statement starts
	members      map[string][]string

	scopes      [][]ground.VarID // of the constraints, and then of the objective's terms
	firstScope  []int32          // by variable, into scopesOfAll
	scopesOfAll []int32

	windows []temporal.Window // by variable; nil if there are none
	timed   []bool            // by variable: it is a number that has a distance constraint
}

// unrolled is a statement with the constraints that it made.
type unrolled struct {
	*ground.Statement
	constraints []int32 // those that have a variable
}

func newIndex(m *work.Meter, loaded *load.Result) *index {
	model := loaded.Model
	x := &index{
		declarations: map[int32]*ground.Declaration{}, items: map[*ground.Declaration]diag.Span{},
		statements: map[int32]*unrolled{}, members: map[string][]string{},
	}
	for _, d := range model.Declarations {
		x.declarations[d.Span.Start] = d
		for _, axis := range append([]ground.Axis{{Enum: d.Enum}}, d.Axes...) {
			if axis.Enum != nil {
				x.members[axis.Enum.Name] = axis.Enum.Members
			}
		}
	}
	for _, symbol := range loaded.Names.Symbols {
		if d := x.declarations[symbol.Span.Start]; d != nil && symbol.Kind == resolve.Variable {
			x.items[d] = symbol.Node.Span()
		}
	}
	for _, statement := range model.Statements {
		x.statements[statement.Node.Span().Start] = &unrolled{Statement: statement}
	}
	var last *unrolled
	for i := range model.Constraints {
		constraint := &model.Constraints[i]
		if statement := model.Instances[constraint.Instance].Statement; last == nil || last.Statement != statement {
			last = x.statements[statement.Node.Span().Start]
		}
		x.scopes = append(x.scopes, constraint.Scope)
		if len(constraint.Scope) > 0 {
			last.constraints = append(last.constraints, int32(i))
		}
	}
	for _, term := range model.Unranked().Terms() {
		x.scopes = append(x.scopes, term.Scope)
	}
	x.invertScopes(len(model.Vars))
	x.findWindows(m, model)
	return x
}

func (x *index) invertScopes(variables int) {
	x.firstScope = make([]int32, variables+1)
	for _, scope := range x.scopes {
		for _, v := range scope {
			x.firstScope[v]++
		}
	}
	for v := range variables {
		x.firstScope[v+1] += x.firstScope[v]
	}
	x.scopesOfAll = make([]int32, x.firstScope[variables])
	for i, scope := range x.scopes {
		for _, v := range scope {
			x.firstScope[v]--
			x.scopesOfAll[x.firstScope[v]] = int32(i)
		}
	}
}

// scopesOf returns the indices of the scopes that hold a variable.
func (x *index) scopesOf(v ground.VarID) []int32 {
	return x.scopesOfAll[x.firstScope[v]:x.firstScope[v+1]]
}

func (x *index) findWindows(m *work.Meter, model *ground.Model) {
	timetable, err := temporal.Windows(m, &model.Problem)
	if err != nil || timetable.Windows == nil {
		return
	}
	x.windows, x.timed = timetable.Windows, make([]bool, len(model.Vars))
	for _, limit := range timetable.Limits {
		if limit.Constraint != temporal.FromDomain {
			for _, v := range model.Constraints[limit.Constraint].Scope {
				x.timed[v] = model.Vars[v].Kind == ground.Int || model.Vars[v].Kind == ground.Real
			}
		}
	}
}

// clusters says which clusters of the tree decomposition each variable is in.
type clusters struct {
	count   []int            // by variable
	largest [][]ground.VarID // by variable
	total   []int            // by component
}

func newClusters(report *structure.Report) *clusters {
	c := &clusters{count: make([]int, report.Variables), largest: make([][]ground.VarID, report.Variables)}
	for i := range report.Components {
		bags, _ := report.Components[i].Bags()
		c.total = append(c.total, len(bags))
		for _, bag := range bags {
			for _, v := range bag {
				c.count[v]++
				if len(bag) > len(c.largest[v]) {
					c.largest[v] = bag
				}
			}
		}
	}
	return c
}
