package encode

import (
	"math/bits"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// The most values that are told apart one by one: by choice, and where a table or a list needs it.
const (
	enumerable = 1 << 10
	mostLabels = 1 << 16
)

// narrowedDomains returns the domains without the values that no row of some table has.
func narrowedDomains(m *work.Meter, p *ground.Problem, groupOf []int32) []ground.Domain {
	domains := make([]ground.Domain, len(p.Vars))
	for v := range domains {
		domains[v] = p.Vars[v].Domain
	}
	type column struct {
		table *ground.Table
		at    int
	}
	columns := map[column]ground.Domain{}
	for i, c := range p.Constraints {
		if c.Expr.Op != ground.OpInTable || groupOf != nil && groupOf[i] >= 0 {
			continue
		}
		for at, arg := range c.Expr.Args {
			if arg.Op != ground.OpVar || domains[arg.Val].Size() <= core.SmallSize {
				continue
			}
			key := column{c.Expr.Table, at}
			if _, known := columns[key]; !known && m.Spend(int64(10*key.table.Len())) {
				columns[key] = columnValues(key.table, at)
			}
			domains[arg.Val] = domains[arg.Val].Intersect(columns[key])
		}
	}
	return domains
}

func columnValues(t *ground.Table, column int) ground.Domain {
	values := make([]int64, t.Len())
	for row := range values {
		values[row] = t.Row(row)[column]
		if values[row] == ground.Any {
			return ground.Between(ground.NegInf, ground.PosInf)
		}
	}
	slices.Sort(values)
	return ground.DomainOf(slices.Compact(values)...)
}

// newVar adds a variable. An empty domain refutes the problem.
func (x *encoder) newVar(d ground.Domain) core.Var {
	x.Work += 20
	if len(d) == 0 {
		x.Require(core.False)
		d = ground.Between(0, 0)
	}
	if d.Size() > core.SmallSize {
		v := x.adopt(x.NewWide(d.Min(), d.Max()), d)
		if len(d) > 1 {
			prop.AddHoles(x.Solver, v, d)
		}
		return v
	}
	labels, _ := x.tabulator.Values(d) // fails only for a domain that is not small
	v := x.adopt(x.NewSmall(x.list(labels)), d)
	x.labels[v] = labels
	return v
}

func (x *encoder) adopt(v core.Var, d ground.Domain) core.Var {
	x.grow()
	x.domains[v] = d
	return v
}

var zeroOne = ground.Between(0, 1)

// grow gives the tables by variable an entry for each of the solver's. Those that nobody adopts are Booleans.
func (x *encoder) grow() {
	for v := len(x.Owner); v < x.Vars(); v++ {
		x.Owner, x.Enums = append(x.Owner, core.Var(v)), append(x.Enums, nil)
		x.labels, x.values = append(x.labels, nil), append(x.values, 0)
		if v > 0 {
			x.domains = append(x.domains, zeroOne)
		}
	}
}

// hide keeps search from branching on v.
func (x *encoder) hide(v core.Var) {
	x.grow()
	x.Owner[v] = 0
}

func (x *encoder) newBool() core.Literal {
	defer x.grow()
	return x.NewBool()
}

// ref returns an expression for any variable of the solver.
func (x *encoder) ref(v core.Var) *ground.Expr { return x.build.Var(ground.VarID(v-1), ground.Int) }

func (x *encoder) list(labels *relation.Values) []int64 {
	list := x.lists[labels]
	if list == nil {
		list = slices.AppendSeq(make([]int64, 0, labels.Len()), labels.Domain.Values())
		x.lists[labels] = list
	}
	return list
}

func (x *encoder) size(v core.Var) int64 { return x.domains[v].Size() }

func (x *encoder) allSmall(scope []ground.VarID) bool {
	return !slices.ContainsFunc(scope, func(v ground.VarID) bool { return !x.Small(Var(v)) })
}

// labelsOf numbers the values of a variable, of which there must be few enough to list.
func (x *encoder) labelsOf(v core.Var) *relation.Values {
	if x.labels[v] == nil {
		x.labels[v], _ = x.tabulator.Values(x.domains[v])
	}
	return x.labels[v]
}

// enum returns v with its values told apart.
func (x *encoder) enum(v core.Var) *prop.Enum {
	if x.Enums[v] == nil {
		e := prop.NewEnum(x.Solver, v, x.list(x.labelsOf(v)))
		x.grow()
		x.Enums[v] = e
		for _, page := range e.Pages {
			x.Owner[page] = x.Owner[v]
		}
		x.Work += int64(20 * len(e.Pages))
	}
	return x.Enums[v]
}

// hull returns an interval that holds every value of e.
func (x *encoder) hull(e *ground.Expr) ground.Interval {
	x.Work += int64(e.Size)
	within, overflow := e.Range(func(v ground.VarID) ground.Interval {
		d := x.domains[Var(v)]
		return ground.Interval{Lo: d.Min(), Hi: d.Max()}
	})
	if overflow != nil {
		x.failed(&engine.OverflowError{Instance: x.instance})
		return ground.Interval{}
	}
	return within
}

// few returns e's variables, if there are at most so many. It reuses the memory of scope.
func few(e *ground.Expr, scope []ground.VarID, most int) (all []ground.VarID, ok bool) {
	if e.Op == ground.OpVar && !slices.Contains(scope, e.Var()) {
		return append(scope, e.Var()), len(scope) < most
	}
	if !e.ConstantList() {
		for _, arg := range e.Args {
			scope, ok = few(arg, scope, most)
			if !ok {
				return scope, false
			}
		}
	}
	return scope, true
}

// Domain returns the values that one of the problem's variables has left.
func (e *Encoding) Domain(v core.Var) ground.Domain {
	var left []ground.Interval
	keep := func(values []int64, set uint64) {
		for ; set != 0; set &= set - 1 {
			value := values[bits.TrailingZeros64(set)]
			left = append(left, ground.Interval{Lo: value, Hi: value})
		}
	}
	switch enum := e.Enums[v]; {
	case e.Small(v):
		keep(e.Values(v), e.Mask(v))
	case enum != nil:
		for page := range enum.Pages {
			keep(enum.PageValues(page), enum.Live(e.Solver, page))
		}
	default:
		return e.domains[v].Intersect(ground.Between(e.Min(v.Plus()), e.Max(v.Plus())))
	}
	return ground.Union(left)
}

// Size returns how many values v has left; for a wide variable with gaps it may be more.
func (e *Encoding) Size(v core.Var) uint64 {
	if set := e.Mask(v); set != 0 {
		return uint64(bits.OnesCount64(set))
	}
	if enum := e.Enums[v]; enum != nil {
		return uint64(max(enum.Size(e.Solver), 1))
	}
	return uint64(e.Max(v.Plus())-e.Min(v.Plus())) + 1
}
