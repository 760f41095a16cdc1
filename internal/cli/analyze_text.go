package cli

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/advice/widens"
	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

const (
	groupsInFull  = 4
	groupsInBrief = 20
	namesShown    = 8
	reportColumns = 100
)

func (a *analysis) printText() {
	r := a.Report
	fmt.Fprintf(a.out, "%s: %s, %s, %s\n", a.style.Bold(render.Printable(a.model.Source.Name)),
		wording.Count(r.Variables, "variable"), wording.Count(r.Constraints, "constraint"), wording.Count(len(r.Components), "component"))
	if len(r.Components) > 1 {
		fmt.Fprintf(a.out, "The components share nothing, so each is solved alone. In all: %s.\n", r.Figures())
	}
	var methods []string
	for _, step := range a.Steps {
		methods = append(methods, string(step.Method))
	}
	groups := r.Groups(a.model.Model, methods)
	slices.SortStableFunc(groups, func(x, y structure.Group) int {
		return cmp.Compare(r.Components[y.Largest].Treewidth.Upper, r.Components[x.Largest].Treewidth.Upper)
	})
	for i, group := range groups[:min(len(groups), groupsInBrief)] {
		if i <= groupsInFull {
			fmt.Fprintln(a.out)
		}
		if i < groupsInFull && len(r.Components[group.Largest].Vars) > 1 {
			a.printGroup(group)
		} else {
			fmt.Fprintln(a.out, render.Printable(group.Summary(a.model.Model)))
		}
	}
	if rest := len(groups) - groupsInBrief; rest > 0 {
		fmt.Fprintf(a.out, "and %s of components, none wider\n", wording.Count(rest, "more kind"))
	}
	a.printAdvice()
}

func (a *analysis) printAdvice() {
	var lines []string
	for _, effect := range widens.Find(a.meter, a.model.Model, a.Report, a.Description) {
		lines = append(lines, render.Printable(fmt.Sprintf("%v: %v", a.model.At(effect.Statement.Node.Span()), effect)))
	}
	if a.Stop == nil && (!a.Report.Treewidth.Exact() || !a.Report.Cutset.Exact()) {
		lines = append(lines, a.style.Dim("A range is a proven lower and upper bound. A greater --effort may narrow it."))
	}
	if lines != nil {
		fmt.Fprintf(a.out, "\n%s\n", strings.Join(lines, "\n"))
	}
	if a.Stop != nil {
		fmt.Fprintln(a.out)
		a.printStatus(engine.Unknown, "%s; the bounds hold, but may be wide", stopReason(a.Stop))
	}
}

// printGroup describes the largest of some like components.
func (a *analysis) printGroup(group structure.Group) {
	c := &a.Report.Components[group.Largest]
	title := group.Size()
	if len(group.Components) > 1 {
		title += ", such as"
	} else {
		title += ":"
	}
	fmt.Fprintln(a.out, a.style.Bold(title), render.Printable(a.model.FewNames(c.Vars, namesShown/2)))
	a.printLead(c)
	a.printRow("shape", shapeText(c))
	if width, narrower := c.ChainedTreewidth(); narrower {
		a.printRow("treewidth", fmt.Sprintf("%v as written, and %v with `regular` read as a chain", c.Treewidth, width))
	} else {
		a.printRow("treewidth", c.Treewidth.String())
	}
	if !c.Tree {
		a.printRow("cycle cutset", c.Cutset.String()+c.CutsetMembers(a.model.Model, namesShown))
		a.printRow("width", fmt.Sprintf("%s; j-width %s, %s, %s for j = 1, 2, 3",
			wording.Thousands(c.Width), wording.Thousands(c.JWidth[0]), wording.Thousands(c.JWidth[1]), wording.Thousands(c.JWidth[2])))
		a.printSplits(c)
	}
	if a.Stop == nil {
		a.printRow("for solving", a.meaning(c))
	}
	if a.Steps != nil {
		step := a.Steps[group.Largest]
		a.printRow("plan", fmt.Sprintf("%s: %s", step.Method, step.Reason))
	}
}

// printLead puts first what says more than the treewidth does.
func (a *analysis) printLead(c *structure.Component) {
	if c.Blocks != nil {
		text := fmt.Sprintf("%v; the largest has %s", c.Blocks, wording.Count(c.Blocks.Largest, "variable"))
		if len(c.Blocks.Shared) > 0 {
			text += ", and none holds " + a.model.FewNames(c.Blocks.Shared, namesShown/2)
		}
		a.printRow("blocks", text)
	}
	if width := c.Hypertree; width.Upper > 1 {
		a.printRow("hypertree", fmt.Sprintf("width %v: every cluster lies within %d of the constraints", width, width.Upper))
	}
}

func shapeText(c *structure.Component) string {
	kind := c.Kind()
	switch {
	case c.Tree:
	case c.Acyclic && !strings.Contains(kind, "acyclic"):
		kind += ", and acyclic as a hypergraph"
	case c.Chordal && !c.Acyclic:
		kind += ", but not conformal, so cyclic as a hypergraph"
	case c.Conformal && !c.Chordal:
		kind = "cyclic: conformal, but not chordal"
	case !c.Chordal:
		kind = "cyclic: neither chordal nor conformal"
	}
	return kind + "; " + wording.Count(c.Edges, "edge")
}

func (a *analysis) printSplits(c *structure.Component) {
	if a.Stop != nil || c.KTree == len(c.Vars)-1 {
		return
	}
	splits, err := c.Splits(a.meter)
	a.Stop = err
	if err != nil {
		return
	}
	if splits.AllCliques && !c.Chordal {
		a.printRow("cliques", fmt.Sprintf("%s maximal, of up to %s", wording.Thousands(splits.Cliques), wording.Count(splits.LargestClique, "variable")))
	}
	a.printRow("clusters", fmt.Sprintf("%s of up to %s, sharing up to %s", wording.Thousands(splits.Bags),
		wording.Count(c.Treewidth.Upper+1, "variable"), wording.Thousands(splits.Overlap)))
	if fill := wording.Count(splits.Fill, "edge"); splits.Fill > namesShown/2 {
		a.printRow("fill-in", fill)
	} else if splits.Fill > 0 {
		var pairs []string
		for _, pair := range c.FillEdges() {
			pairs = append(pairs, a.model.VarName(pair[0])+" to "+a.model.VarName(pair[1]))
		}
		a.printRow("fill-in", fill+": "+strings.Join(pairs, ", "))
	}
	a.printRow("pseudo-tree", "height "+wording.Thousands(splits.Height))
	groups := wording.Count(splits.Groups, "independent variable")
	if splits.LargestGroup > 1 {
		groups = wording.Count(splits.Groups, "independent group") + " of up to " + wording.Thousands(splits.LargestGroup)
	}
	a.printRow("stable set", "fixing "+wording.Count(splits.Separator, "variable")+" leaves "+groups)
}

// Tables of up to 10^so many cells are worth building.
const feasibleDigits = 9

// meaning says what the figures promise about the work of solving.
func (a *analysis) meaning(c *structure.Component) string {
	if c.Temporal {
		return "Only distances are constrained, so shortest paths solve it, whatever its width and its domains."
	}
	cut, widest := a.digits(c.CutsetVars()), 0.0
	bags, _ := c.Bags()
	for _, bag := range bags {
		widest = max(widest, a.digits(bag))
	}
	all := "Trying every assignment would take " + magnitude(a.digits(c.Vars), "step") + "."
	width, chained := c.ChainedTreewidth()
	switch {
	case chained:
		return fmt.Sprintf("%s Read an item at a time, with a variable for the state, it falls into clusters of at most %d.", all, width.Upper+1)
	case c.Tree:
		return all + " A tree needs no backtracking: at most " + magnitude(widest, "pair") + " of values for each edge."
	case c.Blocks != nil && widest > feasibleDigits:
		return all + " Without " + c.Blocks.Ties() + " the blocks would be solved apart, so the time depends on how hard it is to make them agree."
	case len(bags) == 1 && widest > feasibleDigits:
		return all + " Every variable meets every other, so the time depends on what the constraints say."
	case c.Acyclic && len(bags) > 1:
		return all + " With the constraints as tables it needs no backtracking, and the work follows their rows: at most " +
			magnitude(widest, "row") + " each."
	case len(bags) == 1:
		return all + " The structure saves none of them, but they are few."
	case c.TablesMatter():
		return fmt.Sprintf("%s A cluster has no more rows than the join of %d tables, so the work follows their rows.", all, c.Hypertree.Upper)
	case widest > feasibleDigits && cut > feasibleDigits:
		return all + " The structure gives no cheap guarantee, so the time depends on how well the constraints prune a search."
	}
	return fmt.Sprintf("%s The largest cluster has %s, and fixing the cutset in %s leaves a forest.",
		all, magnitude(widest, "combination"), magnitude(cut, "way"))
}

// digits returns log10 of the number of ways to assign the variables.
func (a *analysis) digits(vars []ground.VarID) (digits float64) {
	for _, v := range vars {
		digits += math.Log10(float64(max(a.model.Vars[v].Domain.Size(), 1)))
	}
	return digits
}

// magnitude spells 10^digits of something, exactly while that is readable.
func magnitude(digits float64, noun string) string {
	if digits <= feasibleDigits {
		return wording.Count(int64(math.Round(math.Pow(10, digits))), noun)
	}
	return fmt.Sprintf("about 10^%.0f %ss", digits, noun)
}

// printRow writes a labelled text, folded to the width of the report.
func (a *analysis) printRow(label, text string) {
	const indent = 16
	fmt.Fprint(a.out, a.style.Accent(render.PadRight("  "+label, indent)))
	column := indent
	for word := range strings.SplitSeq(render.Printable(text), " ") {
		switch width := render.Width(word); {
		case column > indent && column+1+width > reportColumns:
			fmt.Fprint(a.out, "\n", strings.Repeat(" ", indent), word)
			column = indent + width
		case column > indent:
			fmt.Fprint(a.out, " ", word)
			column += 1 + width
		default:
			fmt.Fprint(a.out, word)
			column += width
		}
	}
	fmt.Fprintln(a.out)
}
