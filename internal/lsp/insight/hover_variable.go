package insight

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/lsp/markdown"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// named is how many variables a fact names before it only counts them.
const named = 5

func (v View) variableFacts(s *document.Syntax, symbol *resolve.Symbol, mention diag.Span) string {
	was, old := v.Drift.Backward(symbol.Span.Start)
	if v.Analysis != nil && s.Set.Included(symbol.Span) {
		was, old = symbol.Span.Start+int32(len(v.Analysis.model.Source.Text)-len(s.File.Text)), true
	}
	if v.Analysis == nil || !old || v.Analysis.declarations[was] == nil || v.Analysis.declarations[was].Len == 0 {
		return v.constantFacts(symbol)
	}
	d := v.Analysis.declarations[was]
	vars := variables{v.Analysis, d, d.First, d.First + ground.VarID(d.Len)}.selected(indicesAfter(s, mention))
	var facts factList
	if len(d.Axes) > 0 && vars.count() == 1 {
		facts.add("Element", code(d.VarName(vars.from)))
	} else if len(d.Axes) > 0 {
		facts.add("Array", fmt.Sprintf("%s, %s to %s", wording.Count(vars.count(), "variable"), code(d.VarName(vars.from)), code(d.VarName(vars.to-1))))
	}
	facts.add("In the solution", v.solvedValue(vars))
	facts.add("Domain", vars.declaredDomain())
	facts.add("After propagation", vars.propagatedDomain())
	facts.add("Window", vars.window())
	facts.add("Neighbours", vars.neighbours())
	facts.add("Component", vars.component())
	facts.add("Block", vars.block())
	facts.add("Cutset", vars.cutset())
	facts.add("Clusters", vars.cluster())
	return facts.String()
}

// indicesAfter returns the labels of the literal indices that follow the mention of an array, up to the first that is not one.
func indicesAfter(s *document.Syntax, mention diag.Span) (labels []string) {
	var indices []ast.Expr
	ast.Inspect(s.StatementAt(mention.Start), func(node ast.Node) bool {
		if lookup, ok := node.(*ast.Lookup); ok && lookup.Start == mention.Start {
			indices = slices.Concat(lookup.Indices, indices)
		}
		return document.Touches(node.Span(), mention.Start)
	})
	for _, index := range indices {
		member := s.Names.Of(index)
		if number, ok := index.(*ast.Int); ok {
			labels = append(labels, strconv.FormatInt(number.Value, 10))
		} else if quoted, ok := index.(*ast.String); ok {
			labels = append(labels, wording.Member(quoted.Value))
		} else if member != nil && member.Kind == resolve.Member {
			labels = append(labels, wording.Member(member.Name))
		} else {
			break
		}
	}
	return labels
}

// selected narrows a whole array by its first indices.
func (s variables) selected(labels []string) variables {
	for i, axis := range s.Axes[:min(len(labels), len(s.Axes))] {
		at := 0
		for at < axis.Len && axis.Label(at) != labels[i] {
			at++
		}
		if at == axis.Len {
			break
		}
		stride := ground.VarID(s.count() / axis.Len)
		s.from += ground.VarID(at) * stride
		s.to = s.from + stride
	}
	return s
}

func (s variables) names(vars []ground.VarID) string {
	return strings.Join(listed(vars, named, func(v ground.VarID) string { return code(s.model.VarName(v)) }), ", ")
}

// domains spells the domain that all have, or else those of the first few that are worth naming.
func (s variables) domains(of func(ground.VarID) ground.Domain, notable func(ground.VarID) bool) string {
	alike := true
	var vars []ground.VarID
	for v := s.from; v < s.to; v++ {
		alike = alike && slices.Equal(of(v), of(s.from))
		if notable(v) {
			vars = append(vars, v)
		}
	}
	if alike && len(vars) > 0 {
		return code(s.DomainText(of(s.from)))
	}
	return strings.Join(listed(vars, 3, func(v ground.VarID) string { return code(s.VarName(v) + " in " + s.DomainText(of(v))) }), ", ")
}

func (s variables) declaredDomain() string {
	return s.domains(func(v ground.VarID) ground.Domain { return s.model.Declared[v].Domain }, func(ground.VarID) bool { return true })
}

func (s variables) propagatedDomain() string {
	switch {
	case s.propagated == nil || !s.model.Vars[s.from].Domain.Finite():
		return ""
	case len(s.propagated[s.from]) == 0:
		return "nothing is left: the model has no solution"
	}
	return cmp.Or(s.domains(
		func(v ground.VarID) ground.Domain { return s.propagated[v] },
		func(v ground.VarID) bool { return !slices.Equal(s.propagated[v], s.model.Declared[v].Domain) },
	), "unchanged")
}

func (s variables) window() string {
	points, exact := s.timePoints()
	if len(points) == 0 {
		return ""
	}
	text := strings.Join(s.eachWindow(points, named, code), ", ")
	if s.count() == 1 {
		text = code(windowText(s.windows[s.from]))
	}
	if !exact {
		text += ", by the distance constraints alone"
	}
	return text
}

func (s variables) neighbours() string {
	// Wide scopes are many times the size of their variables, so a large array is described by its first ones.
	const budget = 200_000
	seenBy := make([]ground.VarID, len(s.model.Vars)) // one more than the variable that last met each
	var found []ground.VarID
	fewest, most, spent, v := len(seenBy), 0, 0, s.from
	for ; v < s.to && spent < budget; v++ {
		degree := 0
		for _, scope := range s.scopesOf(v) {
			for _, other := range s.scopes[scope] {
				if other == v || seenBy[other] == v+1 {
					continue
				}
				if seenBy[other] == 0 {
					found = append(found, other)
				}
				seenBy[other], degree = v+1, degree+1
			}
			spent += len(s.scopes[scope])
		}
		fewest, most = min(fewest, degree), max(most, degree)
	}
	slices.Sort(found)
	if s.count() == 1 {
		return cmp.Or(s.names(found), "none")
	}
	var arrays []string
	for rest := found; len(rest) > 0; {
		d := s.model.DeclarationOf(rest[0])
		next, _ := slices.BinarySearch(rest, d.First+ground.VarID(d.Len))
		arrays, rest = append(arrays, code(d.Name)), rest[next:]
	}
	text := structure.Bounds{Lower: fewest, Upper: most}.String() + " each"
	if len(arrays) > 0 {
		text += ", in " + wording.Few(arrays, named)
	}
	if v < s.to {
		text += " (of the first " + wording.Thousands(int(v-s.from)) + ")"
	}
	return text
}

func (s variables) component() string {
	widest, spread := s.report.ComponentOf(s.from), map[int]bool{}
	for v, last := s.from, -1; v < s.to; v++ {
		if at := s.report.ComponentOf(v); at != last {
			spread[at], last = true, at
			if s.report.Components[at].Treewidth.Upper > s.report.Components[widest].Treewidth.Upper {
				widest = at
			}
		}
	}
	c := &s.report.Components[widest]
	text := wording.Count(len(c.Vars), "variable") + ", " + c.Outline()
	if len(c.Vars) == 1 {
		text = c.Outline()
	} else if s.methods != nil {
		text += "; method " + s.methods[widest]
	}
	if len(spread) > 1 {
		text = wording.Thousands(len(spread)) + " of them; the widest is " + text
	}
	return markdown.Text(text)
}

func (s variables) cutset() string {
	c := &s.report.Components[s.report.ComponentOf(s.from)]
	switch members := s.among(s.report.CutsetVars()); {
	case c.Cutset.Upper > structure.SmallCutset:
		return ""
	case s.count() > 1 && len(members) > 0:
		return s.names(members)
	case len(members) > 0:
		return "a member"
	case s.count() > 1 || c.Tree:
		return "not a member"
	}
	return "not a member; it is " + s.names(c.CutsetVars())
}

func (s variables) cluster() string {
	c := s.clusters()
	var largest []ground.VarID
	for _, bag := range c.largest[s.from:s.to] {
		if len(bag) > len(largest) {
			largest = bag
		}
	}
	switch total := c.total[s.report.ComponentOf(s.from)]; {
	case len(largest) < 2 || s.report.Components[s.report.ComponentOf(s.from)].Blocks != nil:
		return ""
	case s.count() > 1:
		return "the largest has " + s.names(largest)
	case c.count[s.from] == 1:
		return fmt.Sprintf("in 1 of %s: %s", wording.Thousands(total), s.names(largest))
	default:
		return fmt.Sprintf("in %s of %s; the largest has %s", wording.Thousands(c.count[s.from]), wording.Thousands(total), s.names(largest))
	}
}
