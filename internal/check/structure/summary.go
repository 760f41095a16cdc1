package structure

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// The codes of the diagnostics that this package makes.
const (
	CodeStructure = "structure"
	CodeWidens    = "widens"
	CodeUnmet     = "expect-unmet"
	CodeUndecided = "expect-undecided"
)

// Kind names a shape that has a name, as in "a tree" or "a 3-tree". It is empty for any other.
func (c *Component) Kind() string {
	switch n := len(c.Vars); {
	case n == 1:
		return "a single variable"
	case c.Tree:
		return "a tree"
	case c.KTree == n-1:
		return "a complete graph"
	case c.KTree != NoKTree:
		return fmt.Sprintf("%s %s-tree", article(c.KTree), wording.Thousands(c.KTree))
	case c.Acyclic:
		return "an acyclic hypergraph"
	case c.Chordal:
		return "a chordal graph"
	}
	return ""
}

// article returns "an" for a number that is spoken from eight, eleven or eighteen.
func article(n int) string {
	for n >= 1000 {
		n /= 1000
	}
	if n == 8 || n == 11 || n == 18 || n/10 == 8 || n/100 == 8 {
		return "an"
	}
	return "a"
}

// Outline gives the shape and its figures, as in "a tree" or "treewidth 4 to 5, cycle cutset 3".
func (c *Component) Outline() string {
	if width, narrower := c.ChainedTreewidth(); narrower {
		return fmt.Sprintf("treewidth %v with `regular` read as a chain (%v as written)", width, c.Treewidth)
	}
	switch kind := c.Kind(); {
	case c.Tree:
		return kind
	case c.Lead() != "":
		return "treewidth " + c.Treewidth.String()
	case kind != "":
		return kind + ", " + c.Figures()
	}
	return c.Figures()
}

// Figures gives the two bounded measures, as in "treewidth 4 to 5, cycle cutset 3".
func (m *Measures) Figures() string {
	return fmt.Sprintf("treewidth %v, cycle cutset %v", m.Treewidth, m.Cutset)
}

// SmallCutset is the most variables of a cutset that is worth naming: fixing more leaves too many cases to be of use.
const SmallCutset = 8

// CutsetMembers returns a colon and the cutset's variables, or nothing if they are more than most.
func (c *Component) CutsetMembers(model *ground.Model, most int) string {
	if c.Cutset.Upper > most {
		return ""
	}
	return ": " + model.FewNames(c.CutsetVars(), most)
}

// SmallCutsets returns, ascending, the members of the cutsets that are worth naming.
func (r *Report) SmallCutsets() []ground.VarID {
	return slices.DeleteFunc(r.CutsetVars(), func(v ground.VarID) bool { return r.Components[r.ComponentOf(v)].Cutset.Upper > SmallCutset })
}

// Summary is the Lead and the Outline, or the Outline with a few members of the cutset, as in "treewidth 4 to 5, cycle cutset 3: a, b, x[2]".
func (c *Component) Summary(model *ground.Model) string {
	const mostInALine = 5
	if lead := c.Lead(); lead != "" {
		return lead + "; " + c.Outline()
	}
	if _, narrower := c.ChainedTreewidth(); c.Tree || narrower {
		return c.Outline()
	}
	return c.Outline() + c.CutsetMembers(model, mostInALine)
}

// A Group is components of one outline and one method, which a single line sums up.
type Group struct {
	Components []int
	Largest    int // the first of them with the most variables
	Method     string
	Span       diag.Span // where its first variable is declared

	first        *Component
	fewest, most int // variables in a component
}

// Groups gathers like components, in order of the first of each. methods is by component, and may be nil.
func (r *Report) Groups(model *ground.Model, methods []string) []Group {
	type likeness struct{ lead, outline, method string }
	var groups []Group
	found, outlines := map[likeness]int{}, map[[2]*Shape]string{}
	for i := range r.Components {
		c := &r.Components[i]
		shapes := [2]*Shape{c.Shape, c.chained}
		if outlines[shapes] == "" {
			outlines[shapes] = c.Outline()
		}
		key := likeness{lead: c.Lead(), outline: outlines[shapes]}
		if methods != nil {
			key.method = methods[i]
		}
		at, ok := found[key]
		if !ok {
			at, found[key] = len(groups), len(groups)
			groups = append(groups, Group{Method: key.method, Span: model.DeclarationOf(c.Vars[0]).Span, first: c, fewest: len(c.Vars)})
		}
		g := &groups[at]
		if len(c.Vars) > g.most {
			g.Largest = i
		}
		g.Components, g.fewest, g.most = append(g.Components, i), min(g.fewest, len(c.Vars)), max(g.most, len(c.Vars))
	}
	return groups
}

// Size says how many components and variables a group has, as in "7 variables" or "3 components of 4 to 6 variables".
func (g *Group) Size() string {
	size := wording.Count(g.most, "variable")
	if g.fewest < g.most {
		size = Bounds{g.fewest, g.most}.String() + " variables"
	}
	if len(g.Components) == 1 {
		return size
	}
	return wording.Count(len(g.Components), "component") + " of " + size
}

// Summary sums a group up in one line, with its method if that is known.
func (g *Group) Summary(model *ground.Model) string {
	var line string
	switch several := len(g.Components) > 1; {
	case g.most == 1 && several:
		line = wording.Count(len(g.Components), "variable") + ", each on its own"
	case g.most == 1:
		line = model.VarName(g.first.Vars[0]) + " is on its own"
	case several && g.first.Lead() != "":
		line = g.Size() + ", in each: " + g.first.Summary(model)
	case several && strings.HasPrefix(g.first.Outline(), "treewidth"):
		line = g.Size() + ", each with " + g.first.Outline()
	case several:
		line = g.Size() + ", each " + g.first.Outline()
	default:
		line = g.Size() + ": " + g.first.Summary(model)
	}
	if g.Method != "" {
		line += "; method " + g.Method
	}
	return line
}

// Diagnostics returns an info line for each group of like components. methods is by component, and may be nil.
func Diagnostics(model *ground.Model, r *Report, methods []string) (found []diag.Diagnostic) {
	for _, group := range r.Groups(model, methods) {
		found = append(found, diag.Diagnostic{Location: model.At(group.Span), Severity: diag.Info, Code: CodeStructure, Message: group.Summary(model)})
	}
	return found
}
