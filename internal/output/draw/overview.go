package draw

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// mostBoxes is how many statements a chart names. Any more share the last box.
const mostBoxes = 10

// Among so few groups there is room to name even the statements on just two of them in boxes.
const fewGroups = 6

// A tie is the constraints of one statement that lie in several groups.
type tie struct {
	statement
	count  int
	groups map[int]int    // how many of them each group has a part in
	pairs  map[[2]int]int // how many lie in each two groups; nil if they are to be drawn as a box
}

// overview draws the groups of the part that is open, one node for the rest of the model, and every statement between any of them.
func (a *artist) overview() error {
	d, err := a.open()
	if err != nil {
		return err
	}
	rest := len(d.groups)
	groupOf, outside := graph.Filled(a.h.Nodes, int32(rest)), a.h.Nodes
	var central []int
	for i, g := range d.groups {
		a.Nodes, outside = append(a.Nodes, a.groupNode(i, g)), outside-len(g.vars)
		for _, v := range g.vars {
			groupOf[v] = int32(i)
		}
		if g.shared {
			central = append(central, i)
		}
	}
	if outside > 0 {
		size := wording.Count(outside, "variable")
		a.Nodes = append(a.Nodes, Node{ID: restID, Role: Rest, Lines: []string{"the rest", size}, Tooltip: size + " outside " + a.Trail[len(a.Trail)-1]})
		a.Opens[restID] = slices.Clone(a.Opened[:len(a.Opened)-1])
	}
	var boxes, lines []*tie
	for _, t := range a.ties(groupOf, rest) {
		if t.pairs == nil || len(t.groups) == 2 && len(d.groups) <= fewGroups {
			boxes = append(boxes, t)
		} else {
			lines = append(lines, t)
		}
	}
	if d.caption != "" {
		a.Caption = append(a.Caption, d.caption)
	}
	a.linkGroups(lines)
	central = append(central, a.addBoxes(boxes)...)
	if outside > 0 {
		central = append(central, rest)
	}
	a.drawColumns(central)
	return a.m.Err()
}

// ties returns the statements between groups. A statement's constraints that reach the rest of the model are a tie of their own.
func (a *artist) ties(groupOf []int32, rest int) []*tie {
	type key struct {
		statement
		outward bool
	}
	var ties []*tie
	known := map[key]*tie{}
	var touched []int
	for e := 0; e < a.h.Edges.Len() && a.m.Spend(20); e++ {
		touched = touched[:0]
		for _, v := range a.h.Edges.At(int32(e)) {
			if g := int(groupOf[v]); !slices.Contains(touched, g) {
				touched = append(touched, g)
			}
		}
		if len(touched) < 2 {
			continue
		}
		k := key{a.statementOf(e), slices.Contains(touched, rest)}
		if known[k] == nil {
			known[k] = &tie{statement: k.statement, groups: map[int]int{}, pairs: map[[2]int]int{}}
			ties = append(ties, known[k])
		}
		t := known[k]
		t.count++
		for _, g := range touched {
			t.groups[g]++
		}
		if len(touched) > 2 || k.outward {
			t.pairs = nil
		} else if t.pairs != nil {
			t.pairs[[2]int{slices.Min(touched), slices.Max(touched)}]++
		}
	}
	return ties
}

// linkGroups draws one line for all the constraints on each two groups. It leads to the statement that has most of them.
func (a *artist) linkGroups(ties []*tie) {
	between := map[[2]int][]*tie{}
	for _, t := range ties {
		for pair := range t.pairs {
			between[pair] = append(between[pair], t)
		}
	}
	for _, pair := range slices.SortedFunc(maps.Keys(between), func(p, q [2]int) int { return slices.Compare(p[:], q[:]) }) {
		list := between[pair]
		slices.SortStableFunc(list, func(s, t *tie) int { return cmp.Compare(t.pairs[pair], s.pairs[pair]) })
		link := Link{From: pair[0], To: pair[1], Label: a.tieNames(list, ""), Span: list[0].span}
		for _, t := range list {
			link.count += t.pairs[pair]
		}
		a.Links = append(a.Links, link)
	}
	if len(ties) > 0 {
		a.Caption = append(a.Caption, "grey lines are "+a.tieNames(ties, "`")+", thicker for more constraints")
	}
}

// tieNames lists statements, with their labels in a quote.
func (a *artist) tieNames(ties []*tie, quote string) string {
	if len(ties) > namesPerLine {
		return wording.Count(len(ties), "statement")
	}
	names := make([]string, len(ties))
	for i, t := range ties {
		names[i] = a.nameOf(t.statement)
		if t.label != "" {
			names[i] = quote + t.label + quote
		}
	}
	return wording.List(names, "and")
}

// addBoxes adds a node for each tie, linked to its groups, and returns those nodes.
func (a *artist) addBoxes(ties []*tie) (nodes []int) {
	if len(ties) > mostBoxes {
		others := &tie{statement: statement{label: wording.Count(len(ties)-mostBoxes+1, "more statement")}, groups: map[int]int{}}
		for _, t := range ties[mostBoxes-1:] {
			others.count += t.count
			for g, count := range t.groups {
				others.groups[g] += count
			}
		}
		ties = append(ties[:mostBoxes-1], others)
	}
	for i, t := range ties {
		box, name := len(a.Nodes), a.nameOf(t.statement)
		nodes = append(nodes, box)
		a.Nodes = append(a.Nodes, Node{
			ID: fmt.Sprint("s", i), Role: Constraint, Lines: []string{name}, Span: t.span,
			Tooltip: fmt.Sprintf("%s: %s between these nodes", name, wording.Thousands(t.count)),
		})
		for _, g := range slices.Sorted(maps.Keys(t.groups)) {
			a.Links = append(a.Links, Link{From: box, To: g, Span: t.span, count: t.groups[g]})
		}
	}
	return nodes
}
