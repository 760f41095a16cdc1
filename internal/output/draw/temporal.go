package draw

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A gap is all that is said of the distance between two points. The first may be the origin.
type gap struct {
	from, to ground.VarID
	window   temporal.Window
	span     diag.Span
	written  bool // by a constraint, and not only by a domain
	inCycle  bool
	blamed   bool // span is that of a constraint in the cycle
}

func (a *artist) temporal() error {
	system, err := temporal.Read(a.m, &a.model.Problem)
	if err != nil {
		return err
	}
	_, cycle, err := system.Connect(a.m)
	if err != nil {
		return err
	}
	gaps := a.gaps(system, cycle)
	isPoint := make([]bool, len(a.nodeOf))
	var starts []int32
	for _, g := range gaps {
		for _, v := range []ground.VarID{g.from, g.to} {
			if v != ground.Origin && (g.written || g.inCycle || system.Exact()) {
				isPoint[v] = true
			}
			if v != ground.Origin && g.inCycle {
				starts = append(starts, int32(v))
			}
		}
	}
	wanted := func(v int32) bool { return isPoint[v] || system.Exact() }
	a.neighbours = graph.Group(a.h.Nodes, func(add func(from, to int32)) {
		for _, g := range gaps {
			if g.from != ground.Origin {
				add(int32(g.from), int32(g.to))
				add(int32(g.to), int32(g.from))
			}
		}
	})
	if a.compact { // a window cuts a graph to fit, but half a cycle would explain nothing
		const longestWhole = 150
		a.limit = max(a.limit, min(len(cycle)+1, longestWhole))
	}
	if len(starts) == 0 || a.options.Reach {
		starts = slices.Insert(starts, 0, a.focus)
	}
	if err := a.place(a.nearest(a.h.Nodes, wanted, starts, a.neighbours.At)); err != nil {
		return err
	}
	if a.compact && a.OmittedNodes > 0 && a.neighbours.Size() == 0 && cycle == nil {
		a.Nodes, a.OmittedNodes, gaps = nil, 0, nil // a few unrelated points would tell the reader nothing
	}
	origin := -1
	for _, g := range gaps {
		if origin < 0 && g.from == ground.Origin && g.inCycle {
			origin = len(a.Nodes)
			a.Nodes = append(a.Nodes, Node{ID: "origin", Role: Origin, Lines: []string{"0"}, Tooltip: "the time 0"})
		}
		a.drawGap(g, origin)
		if !a.m.Spend(100) {
			return a.m.Err()
		}
	}
	if len(a.Links) > 0 || a.neighbours.Size() > 0 {
		a.Caption = append(a.Caption, "an arrow from x to y bounds y - x")
	} else {
		a.Caption = append(a.Caption, "no constraint bounds the distance between two points")
	}
	if cycle != nil {
		a.Caption = append(a.Caption, "the bounds in red contradict each other")
	}
	if system.LeftOut > 0 {
		a.Caption = append(a.Caption, wording.Count(system.LeftOut, "constraint")+" of other kinds left out")
	}
	return nil
}

// gaps gathers the limits by their pairs of points, keeping the tightest each way.
func (a *artist) gaps(system *temporal.System, cycle []temporal.Limit) []*gap {
	var gaps []*gap
	between := map[[2]ground.VarID]*gap{}
	find := func(l temporal.Limit) *gap {
		pair := [2]ground.VarID{min(l.From, l.To), max(l.From, l.To)}
		if between[pair] == nil {
			between[pair] = &gap{from: pair[0], to: pair[1]}
			gaps = append(gaps, between[pair])
		}
		return between[pair]
	}
	for _, l := range system.Limits {
		g, end := find(l), system.AtMost(l)
		if l.To == g.to {
			g.window.Max = tighter(g.window.Max, end)
		} else {
			g.window.Min = tighter(g.window.Min.Neg(), end).Neg()
		}
		if l.Constraint != temporal.FromDomain && !g.written {
			g.written, g.span = true, a.spanOf(int(l.Constraint))
		}
		if !a.m.Spend(100) {
			return nil
		}
	}
	for _, l := range cycle {
		// Several statements may bound one distance, and only this one is in the conflict.
		g := find(l)
		if l.Constraint != temporal.FromDomain {
			g.span, g.blamed = a.spanOf(int(l.Constraint)), true
		} else if !g.blamed && g.to != ground.Origin {
			g.span = a.model.DeclarationOf(g.to).DomainSpan
		}
		g.inCycle = true
	}
	return gaps
}

func tighter(a, b temporal.End) temporal.End {
	if a.Value == nil || b.Value.Cmp(a.Value) < 0 || b.Value.Cmp(a.Value) == 0 && b.Open {
		return b
	}
	return a
}

func (a *artist) drawGap(g *gap, origin int) {
	node := func(v ground.VarID) int {
		if v == ground.Origin {
			return origin
		}
		return int(a.nodeOf[v])
	}
	from, to := node(g.from), node(g.to)
	switch {
	case to == int(graph.None) || g.to == ground.Origin && !g.inCycle:
		return
	case g.from == ground.Origin && !g.inCycle:
		a.Nodes[to].Lines = append(a.Nodes[to].Lines, windowText(g.window))
		return
	case from == int(graph.None):
		return
	}
	// Arrows point forward in time, as far as the bounds tell.
	w := g.window
	if g.from != ground.Origin && leansBack(w) {
		from, to, w = to, from, temporal.Window{Min: w.Max.Neg(), Max: w.Min.Neg()}
	}
	link := Link{From: from, To: to, Label: windowText(w), Span: g.span}
	if g.inCycle {
		link.Mark, a.Nodes[from].Mark, a.Nodes[to].Mark = InCycle, InCycle, InCycle
	}
	a.link(link)
}

func leansBack(w temporal.Window) bool {
	switch {
	case w.Min.Value == nil:
		return w.Max.Value.Sign() <= 0
	case w.Max.Value == nil:
		return w.Min.Value.Sign() < 0
	}
	return new(big.Rat).Add(w.Min.Value, w.Max.Value).Sign() < 0
}

func windowText(w temporal.Window) string {
	bound := func(end temporal.End, closed, open string) string {
		if end.Open {
			closed = open
		}
		return closed + " " + wording.Number(end.Value)
	}
	switch {
	case w.Min.Value == nil:
		return bound(w.Max, "≤", "<")
	case w.Max.Value == nil:
		return bound(w.Min, "≥", ">")
	case w.Min.Open || w.Max.Open || w.Min.Value.Cmp(w.Max.Value) > 0:
		return bound(w.Min, "≥", ">") + ", " + bound(w.Max, "≤", "<")
	case w.Min.Value.Cmp(w.Max.Value) == 0:
		return "= " + wording.Number(w.Min.Value)
	}
	return fmt.Sprintf("%s..%s", wording.Number(w.Min.Value), wording.Number(w.Max.Value))
}
