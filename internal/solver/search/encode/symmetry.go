package encode

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// A valueClass is variables that are compared with each other, and only for equality.
// The values that all of them have, and that no constraint names, are interchangeable.
type valueClass struct {
	vars    []ground.VarID
	named   []int64
	tainted bool // some variable is used in another way
}

type classifier struct {
	sets    graph.Sets
	tainted []bool
	named   [][2]int64 // a variable and a constant that it is compared with
	// Each ceiling is variables whose greatest value should be low. That does not taint a class which it covers.
	ceilings map[ground.VarID][]ground.VarID // by the variable above them, or ground.Origin for the objective
	degree   []int32
}

func (c *classifier) find(v ground.VarID) ground.VarID { return ground.VarID(c.sets.Find(int32(v))) }

func isLeaf(e *ground.Expr) bool { return e.Op == ground.OpVar || e.Op == ground.OpConst }

func allAre(args []*ground.Expr, test func(*ground.Expr) bool) bool {
	return !slices.ContainsFunc(args, func(e *ground.Expr) bool { return !test(e) })
}

func isVar(e *ground.Expr) bool { return e.Op == ground.OpVar }

func (c *classifier) visit(e *ground.Expr) {
	switch {
	case e.Op == ground.OpVar:
		c.tainted[e.Val] = true
	case (e.Op == ground.OpEq || e.Op == ground.OpNe || e.Op == ground.OpAllDifferent) && allAre(e.Args, isLeaf):
		first := slices.IndexFunc(e.Args, isVar)
		for _, arg := range e.Args {
			if isVar(arg) {
				c.sets.Join(int32(arg.Var()), int32(e.Args[first].Var()))
				c.degree[arg.Val]++
			} else if first >= 0 {
				c.named = append(c.named, [2]int64{e.Args[first].Val, arg.Val})
			}
		}
	case !e.ConstantList():
		for _, arg := range e.Args {
			c.visit(arg)
		}
	}
}

// visitCeiling notes that e, a variable or the greatest of some, should be low; or else visits it.
func (c *classifier) visitCeiling(e *ground.Expr, above ground.VarID) {
	under := []*ground.Expr{e}
	if e.Op == ground.OpMax {
		under = e.Args
	}
	if !allAre(under, isVar) {
		c.visit(e)
		return
	}
	for _, v := range under {
		c.ceilings[above] = append(c.ceilings[above], v.Var())
	}
}

func classify(p *ground.Problem, optimise bool) (classes map[ground.VarID]*valueClass, degree []int32) {
	n := len(p.Vars)
	c := &classifier{sets: graph.NewSets(n), tainted: make([]bool, n), degree: make([]int32, n), ceilings: map[ground.VarID][]ground.VarID{}}
	for i := range p.Constraints {
		if e := p.Constraints[i].Expr; e.Op == ground.OpLe && isVar(e.Args[1]) {
			c.visitCeiling(e.Args[0], e.Args[1].Var())
			c.visit(e.Args[1])
		} else {
			c.visit(e)
		}
	}
	for _, term := range p.Terms() {
		if len(p.Terms()) == 1 && !p.Objective.Maximize && optimise {
			c.visitCeiling(term.Expr, ground.Origin)
		} else if optimise {
			c.visit(term.Expr)
		}
	}
	return c.classes(), c.degree
}

func (c *classifier) classes() map[ground.VarID]*valueClass {
	classes := map[ground.VarID]*valueClass{}
	for v, degree := range c.degree {
		if root := c.find(ground.VarID(v)); degree > 0 {
			if classes[root] == nil {
				classes[root] = &valueClass{}
			}
			classes[root].vars = append(classes[root].vars, ground.VarID(v))
			classes[root].tainted = classes[root].tainted || c.tainted[v]
		}
	}
	for _, pair := range c.named {
		class := classes[c.find(ground.VarID(pair[0]))]
		class.named = append(class.named, pair[1])
	}
	for _, under := range c.ceilings {
		slices.Sort(under)
		covered := map[*valueClass]int{}
		for _, v := range slices.Compact(under) {
			covered[classes[c.find(v)]]++
		}
		for class, n := range covered {
			if class != nil && n < len(class.vars) {
				class.tainted = true
			}
		}
	}
	return classes
}

// breakValueSymmetry makes each class take its interchangeable values in ascending order, beginning with the given clique.
func (x *encoder) breakValueSymmetry(clique []core.Var, optimise bool) {
	classes, rank := classify(x.Problem, optimise)
	x.Work += int64(10 * (len(x.Problem.Constraints) + len(rank)))
	for _, v := range clique {
		if int(v) <= len(rank) {
			rank[v-1] += 1 << 30
		}
	}
	for root := range ground.VarID(len(rank)) {
		class := classes[root]
		if class == nil || class.tainted || len(class.vars) < 3 {
			continue
		}
		values := ground.DomainOf(class.named...).Complement()
		for _, v := range class.vars {
			values = values.Intersect(x.domains[Var(v)])
		}
		slices.SortStableFunc(class.vars, func(a, b ground.VarID) int { return int(rank[b] - rank[a]) })
		if n := values.Size(); n > 1 && n <= enumerable {
			x.postPrecedence(class.vars, slices.Collect(values.Values()))
		}
	}
}

// postPrecedence posts that among the first few variables, no value comes before the one below it has.
func (x *encoder) postPrecedence(vars []ground.VarID, values []int64) {
	const usualClauses, mostClauses = 1 << 13, 1 << 16
	used := x.number(x.build.Const(0)).Plus() // how many of the values the variables so far have taken
	for i, v := range vars[:min(len(vars), 4*len(values)+16, max(len(values), usualClauses/len(values)), mostClauses/len(values))] {
		if x.size(Var(v)) > enumerable {
			return
		}
		reach := min(i+1, len(values))
		next := x.newVar(ground.Between(0, int64(reach))).Plus()
		x.hide(next.Var())
		for j, value := range values {
			is := x.enum(Var(v)).Is(int(x.labelsOf(Var(v)).Label(value)))
			had, has := x.AtLeast(used, int64(j+1)), x.AtLeast(next, int64(j+1))
			x.Forbid(is, x.AtMost(used, int64(j-1)))
			x.Forbid(has, had.Not(), is.Not())
			x.Forbid(has.Not(), is)
			x.Forbid(has.Not(), had)
		}
		used = next
	}
}
