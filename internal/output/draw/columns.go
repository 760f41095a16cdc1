package draw

import (
	"fmt"
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/util/wording"
)

// The sizes of the overview, in pixels.
const (
	nodeWidth   = 116.0
	nodePadding = 4.0
	rowPitch    = 37.0
	widestPitch = 96.0
	columnsTall = mostGroups / 2 * rowPitch
)

// A spot is the centre of a node, and the column that it is in: -1, 0 or 1.
type spot struct{ x, y, side float64 }

// drawColumns lays the picture out with the central nodes down the middle, and the others down the left and then the right.
// Its size is thus known beforehand, which that of a layout by forces is not.
func (a *artist) drawColumns(central []int) {
	var outer []int
	for i := range a.Nodes {
		if !slices.Contains(central, i) {
			outer = append(outer, i)
		}
	}
	half := (len(outer) + 1) / 2
	rows := float64(max(half, len(central), 1))
	c := a.newCanvas(rows * max(rowPitch, min(widestPitch, columnsTall/rows)))
	spots := make([]spot, len(a.Nodes))
	for column, nodes := range [][]int{outer[:half], central, outer[half:]} {
		side := float64(column - 1)
		for row, i := range nodes {
			spots[i] = spot{chartWidth/2 + side*(chartWidth-nodeWidth-nodePadding)/2, c.height * (float64(row) + 0.5) / float64(len(nodes)), side}
		}
	}
	most, alike := 1, map[bool]int{}
	fromBox := func(link Link) bool { return a.Nodes[link.From].Role == Constraint }
	for _, link := range a.Links {
		alike[fromBox(link)]++
		if !fromBox(link) {
			most = max(most, link.count)
		}
	}
	for i, link := range a.Links {
		a.drawCurve(i, spots[link.From], spots[link.To], most, alike[fromBox(link)])
	}
	for i := range a.Nodes {
		c.node(&a.Nodes[i], spots[i])
	}
}

// drawCurve draws link i between the inner sides of its nodes. most is the greatest count of any line between two groups,
// and alike how many links have its colour: the more, the fainter.
func (a *artist) drawCurve(i int, from, to spot, most, alike int) {
	link := a.Links[i]
	name, stroke, width := link.Label, outlined("line", "none", lineColour), 0.9+2.6*float64(link.count-1)/float64(max(most-1, 4))
	if box := a.Nodes[link.From]; box.Role == Constraint {
		name, stroke, width = box.Lines[0], outlined("tie", "none", tieColour), 0.8
	}
	opacity := max(0.4, min(0.9, fewLinks/float64(alike)))
	// Each curve leaves its node level, towards the other node or, within a column, towards the middle.
	out, in := math.Copysign(1, to.x-from.x), math.Copysign(1, from.x-to.x)
	bend := (math.Abs(to.x-from.x) - nodeWidth) / 2
	if from.side == to.side {
		out = math.Copysign(1, -from.side)
		in, bend = out, 10+60*math.Sqrt(math.Abs(to.y-from.y)/columnsTall)
	}
	x1, x2 := from.x+out*nodeWidth/2, to.x+in*nodeWidth/2
	ends := a.Nodes[link.From].ID + " " + a.Nodes[link.To].ID
	a.chart.part(part{id: linkID(i), class: "edge", tooltip: name + ": " + wording.Thousands(link.count), ends: ends, span: link.Span}, func() {
		a.chart.path(stroke.with(fmt.Sprintf(`stroke-width="%.1f" stroke-opacity="%.2f"`, width, opacity)),
			"M%.1f %.1fC%.1f %.1f %.1f %.1f %.1f %.1f", x1, from.y, x1+out*bend, from.y, x2+in*bend, to.y, x2, to.y)
	})
}

func (c *canvas) node(n *Node, at spot) {
	rounded := outlined("shape", paperColour, lineColour).with(`rx="11"`)
	var shape style
	switch n.Role {
	case Group:
		shape = outlined("shape", tints[0], lineColour).with(`rx="6"`)
	case Constraint:
		shape = outlined("shape", boxColour, lineColour)
	case Rest:
		shape = rounded.with(`stroke-dasharray="4 3"`)
	default:
		shape = rounded
	}
	text := lineHeight * float64(len(n.Lines))
	height := max(text+nodePadding, 22)
	c.part(part{id: n.ID, class: "node " + string(n.Role), tooltip: n.Tooltip, span: n.Span}, func() {
		c.rect(shape, at.x-nodeWidth/2, at.y-height/2, nodeWidth, height)
		for i, line := range n.Lines {
			ink := inkStyle
			if i > 0 {
				ink = ink.with(`opacity="0.75"`)
			}
			c.text(ink, "middle", at.x, at.y-text/2+lineHeight*(float64(i)+0.5), shorten(line, nodeWidth+nodePadding))
		}
	})
}
