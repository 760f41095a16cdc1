package neighbourhood

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/blocks"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/schedule"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A kind says how a variable is held.
type kind uint8

const (
	plain   kind = iota // to its value
	wide                // likewise or not at all, since it may be a total or a time that follows from the others
	start               // to its order on each resource
	sizing              // to its value, unless a task whose length, need or presence it decides is free
	derived             // never: an equation defines it
)

// A structure is what neighbourhoods are picked by.
type structure struct {
	problem   *ground.Problem
	kinds     []kind
	decisions []ground.VarID // the variables that are picked; the others follow them
	starts    []ground.VarID
	resources []schedule.Resource
	sizedBy   map[ground.VarID][]ground.VarID // by start
	scopes    [][]ground.VarID                // of the constraints, and then of the objective's terms
	scopesOf  [][]int32                       // by variable
	blocks    [][]ground.VarID
}

func analyse(m *work.Meter, p *ground.Problem) *structure {
	s := &structure{problem: p, kinds: make([]kind, len(p.Vars)), scopesOf: make([][]int32, len(p.Vars)), sizedBy: map[ground.VarID][]ground.VarID{}}
	for i := range p.Constraints {
		s.addScope(m, p.Constraints[i].Scope)
		s.markDerived(&p.Constraints[i])
	}
	for _, term := range p.Terms() {
		s.addScope(m, term.Scope)
	}
	s.markTasks(m)
	const mostPlain = 1 << 10 // values
	for v, variable := range p.Vars {
		size := variable.Domain.Size()
		if s.kinds[v] == plain && (size > mostPlain || size > core.SmallSize && len(s.starts) > 0) {
			s.kinds[v] = wide
		}
		if size > 1 && s.kinds[v] != derived && s.kinds[v] != sizing {
			s.decisions = append(s.decisions, ground.VarID(v))
		}
	}
	if split := blocks.Marked(p); split != nil {
		s.blocks = split.Blocks
	}
	return s
}

func (s *structure) addScope(m *work.Meter, scope []ground.VarID) {
	m.Spend(int64(5 + 2*len(scope)))
	for _, v := range scope {
		s.scopesOf[v] = append(s.scopesOf[v], int32(len(s.scopes)))
	}
	s.scopes = append(s.scopes, scope)
}

// markDerived marks a variable that stands alone on one side of an equation, unless the other side is one too.
func (s *structure) markDerived(c *ground.Constraint) {
	if c.Expr.Op != ground.OpEq {
		return
	}
	for i, side := range c.Expr.Args {
		if side.Op == ground.OpVar && c.Expr.Args[1-i].Op != ground.OpElement && (len(c.Scope) > 2 || !slices.ContainsFunc(c.Scope, s.isDerived)) {
			s.kinds[side.Val] = derived
			return
		}
	}
}

func (s *structure) isZeroOne(v ground.VarID) bool {
	return s.problem.Hull(v) == ground.Interval{Lo: 0, Hi: 1}
}

func (s *structure) isWide(v ground.VarID) bool { return s.kinds[v] == wide }

func (s *structure) isDerived(v ground.VarID) bool { return s.kinds[v] == derived }

func (s *structure) markTasks(m *work.Meter) {
	s.resources, _ = schedule.Resources(m, s.problem)
	for _, r := range s.resources {
		for _, t := range r.Tasks {
			if t.Start.Op != ground.OpVar {
				continue
			}
			v := t.Start.Var()
			if s.kinds[v] != start {
				s.kinds[v], s.starts = start, append(s.starts, v)
			}
			s.sizedBy[v] = t.Present.AppendScope(t.Need.AppendScope(t.Length.AppendScope(s.sizedBy[v])))
		}
	}
	for _, v := range s.starts {
		slices.Sort(s.sizedBy[v])
		s.sizedBy[v] = slices.Compact(s.sizedBy[v])
		for _, by := range s.sizedBy[v] {
			if s.kinds[by] == plain {
				s.kinds[by] = sizing
			}
		}
	}
}
