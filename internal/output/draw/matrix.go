package draw

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// The sizes of the matrix, in pixels.
const (
	matrixLeft   = 112.0
	matrixTall   = 470.0
	largestCell  = 26.0
	smallestCell = 1.5
	narrowBand   = 12.0 // what a label needs
)

// A band is consecutive rows or columns under one label. Each has room for its label, so their scales differ.
type band struct {
	part
	title       string
	items       []int32 // hyperedges or variables
	start, size float64
	inGroup     bool // all its rows lie in one group
}

// matrix draws a row for each constraint on the open part and a column for each of its variables, group by group.
// The rows that lie in no one group come last.
func (a *artist) matrix() error {
	d, err := a.open()
	if err != nil {
		return err
	}
	columns := make([]band, len(d.groups))
	groupOf, place := graph.Filled(a.h.Nodes, graph.None), graph.Filled(a.h.Nodes, graph.None)
	count, longest := int32(0), 0
	for i, g := range d.groups {
		node := a.groupNode(i, g)
		columns[i] = band{part: part{id: node.ID, class: "node band", tooltip: node.Tooltip, span: node.Span}, title: g.title}
		longest = max(longest, len(g.title))
		for _, v := range g.vars {
			groupOf[v], place[v] = int32(i), count
			columns[i].items, count = append(columns[i].items, int32(v)), count+1
		}
	}
	rows := a.rowBands(columns, groupOf, place)
	if len(rows) == 0 {
		a.Caption = append(a.Caption, "no constraint has any of these variables")
	}
	top := min(matrixLeft, letterSize*float64(longest)+2*nodePadding)
	right, bottom := spread(columns, matrixLeft, chartWidth-matrixLeft-1), spread(rows, top, matrixTall)
	c := a.newCanvas(bottom + 1)
	c.width = right + 1
	for _, b := range columns {
		c.part(b.part, func() {
			c.rect(areaStyle, b.start, 0, b.size, top)
			c.path(ruleStyle, "M%.1f %.1fV%.1f", b.start, top, bottom)
			x, y := b.start+b.size/2, top-nodePadding
			c.text(inkStyle.with(fmt.Sprintf(`transform="rotate(-90 %.1f %.1f)"`, x, y)), "start", x, y, shorten(b.title, matrixLeft))
		})
	}
	c.path(ruleStyle, "M%.1f %.1fV%.1fH%.1f", right, top, bottom, matrixLeft)
	a.drawRows(rows, columns, right)
	if d.caption != "" {
		a.Caption = append(a.Caption, d.caption)
	}
	a.Caption = append(a.Caption, "a row is a constraint and a column a variable, and each band has its own scale")
	if len(a.Opens) > 0 {
		a.Caption = append(a.Caption, "blue rows lie within one group, and orange rows are the others")
	}
	return a.m.Err()
}

// rowBands returns a band for the rows within each group of several variables, and then one for each statement's other rows.
func (a *artist) rowBands(columns []band, groupOf, place []int32) []band {
	within := make([]band, len(columns))
	var across []band
	bandOf := map[statement]int{}
	first := make([]int32, a.h.Edges.Len()) // by row: its first column
	for e := int32(0); int(e) < len(first) && a.m.Spend(20); e++ {
		home, alone := graph.None, true
		first[e] = math.MaxInt32
		for _, v := range a.h.Edges.At(e) {
			alone = alone && groupOf[v] != graph.None && (home == graph.None || home == groupOf[v])
			if groupOf[v] != graph.None {
				home, first[e] = groupOf[v], min(first[e], place[v])
			}
		}
		switch {
		case home == graph.None:
		case alone && len(columns[home].items) > 1:
			within[home].items = append(within[home].items, e)
		default:
			s := a.statementOf(int(e))
			if _, known := bandOf[s]; !known {
				bandOf[s] = len(across)
				across = append(across, band{part: part{id: fmt.Sprint("s", len(across)), span: s.span}, title: a.nameOf(s)})
			}
			across[bandOf[s]].items = append(across[bandOf[s]].items, e)
		}
	}
	var rows []band
	for i, b := range within {
		if len(b.items) > 0 {
			b.id, b.title, b.inGroup = "r"+columns[i].id, columns[i].title, true
			rows, a.Opens[b.id] = append(rows, b), a.Opens[columns[i].id]
		}
	}
	if room := mostGroups + mostBoxes - len(rows); len(across) > room {
		others := band{part: part{id: "others"}, title: wording.Thousands(len(across)-room+1) + " more"}
		for _, b := range across[room-1:] {
			others.items = append(others.items, b.items...)
		}
		across = append(across[:room-1], others)
	}
	rows = append(rows, across...)
	for i := range rows {
		b := &rows[i]
		b.class, b.tooltip = "node band", b.title+": "+wording.Count(len(b.items), "row")
		slices.SortStableFunc(b.items, func(e, f int32) int { return cmp.Compare(first[e], first[f]) })
	}
	return rows
}

// spread gives each band room for its label, shares out what is left by their items, and returns where they end.
func spread(bands []band, start, room float64) float64 {
	items := 0
	for _, b := range bands {
		items += len(b.items)
	}
	spare := max(0, room-narrowBand*float64(len(bands)))
	for i := range bands {
		count := float64(len(bands[i].items))
		bands[i].start, bands[i].size = start, min(narrowBand+spare*count/float64(items), largestCell*count)
		start += bands[i].size
	}
	return start
}

// cell returns where the i-th item of a band is drawn. Items that are too small to see share a cell.
func (b *band) cell(i int) interval {
	cells := min(len(b.items), int(b.size/smallestCell))
	size := b.size / float64(cells)
	start := b.start + size*float64(i*cells/len(b.items))
	if size > narrowBand/2 {
		return interval{start + 1, start + size - 1}
	}
	return interval{start, start + size}
}

type interval struct{ from, to float64 }

func (a *artist) drawRows(rows, columns []band, right float64) {
	cellOf := make([]interval, a.h.Nodes)
	for _, b := range columns {
		for i, v := range b.items {
			cellOf[v] = b.cell(i)
		}
	}
	c := a.chart
	for _, b := range rows {
		c.part(b.part, func() {
			c.rect(areaStyle, 0, b.start, right, b.size)
			c.path(ruleStyle, "M%.1f %.1fH%.1f", matrixLeft, b.start, right)
			c.text(inkStyle, "end", matrixLeft-nodePadding, b.start+b.size/2, shorten(b.title, matrixLeft))
			var marks strings.Builder
			for from, to := 0, 0; from < len(b.items) && a.m.Spend(200); from = to {
				for to < len(b.items) && b.cell(to) == b.cell(from) {
					to++
				}
				a.markCells(&marks, b.items[from:to], b.cell(from), cellOf)
			}
			if !b.inGroup && len(a.Opens) > 0 {
				c.path(filled("linking", tieColour), "%s", &marks)
			} else {
				c.path(dataStyle, "%s", &marks)
			}
		})
	}
}

// markCells adds to a path the cells of the variables of some rows, which are all drawn at y.
func (a *artist) markCells(path *strings.Builder, rows []int32, y interval, cellOf []interval) {
	var cells []interval
	for _, e := range rows {
		for _, v := range a.h.Edges.At(e) {
			if cellOf[v] != (interval{}) {
				cells = append(cells, cellOf[v])
			}
		}
	}
	slices.SortFunc(cells, func(p, q interval) int { return cmp.Compare(p.from, q.from) })
	const touching = 0.01
	for i := 0; i < len(cells); {
		run := cells[i]
		for ; i < len(cells) && cells[i].from < run.to+touching; i++ {
			run.to = cells[i].to
		}
		fmt.Fprintf(path, "M%.1f %.1fH%.1fV%.1fH%.1[1]fz", run.from, y.from, run.to, y.to)
	}
}
