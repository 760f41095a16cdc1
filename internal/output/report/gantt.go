package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A gantt is bars along one axis of time.
type gantt struct {
	Title string
	At    diag.Location
	Unit  ground.CellKind // of the times
	Rows  []*ganttRow
	// Legend explains the colours, where they stand for members.
	Legend []ground.Cell

	from, to float64
}

// A ganttRow holds bars in as many lanes as it takes for none to hide another.
type ganttRow struct {
	Label string
	Lanes [][]bar
	Load  *load
}

type bar struct {
	Text, Tip  string
	Colour     colour
	start, end float64
	need       int64
}

// mostBars is where a chart becomes too much for a browser, and for a reader.
const mostBars = 5000

func (g *gantt) addRow(label string, bars []bar) *ganttRow {
	if len(g.Rows) == 0 {
		g.from, g.to = math.Inf(1), math.Inf(-1)
	}
	row := &ganttRow{Label: label}
	slices.SortStableFunc(bars, func(a, b bar) int { return cmp.Compare(a.start, b.start) })
	for _, b := range bars {
		g.from, g.to = min(g.from, b.start), max(g.to, b.end)
		lane := slices.IndexFunc(row.Lanes, func(lane []bar) bool { return lane[len(lane)-1].end <= b.start })
		if lane < 0 {
			lane, row.Lanes = len(row.Lanes), append(row.Lanes, nil)
		}
		row.Lanes[lane] = append(row.Lanes[lane], b)
	}
	g.Rows = append(g.Rows, row)
	return row
}

// percent places a time on the axis.
func (g *gantt) percent(at float64) float64 {
	if g.to <= g.from {
		return 0
	}
	return 100 * (at - g.from) / (g.to - g.from)
}

type tick struct {
	Text string
	at   float64
}

// roundSteps are in days and in minutes.
var roundSteps = map[ground.CellKind][]float64{
	ground.DateCell:  {1, 2, 7, 14, 28, 56, 91, 182, 364},
	ground.ClockCell: {5, 15, 30, 60, 120, 180, 360, 720, 1440},
}

// ticks returns a few round times: whole hours on a clock, and Mondays in a calendar.
func (g *gantt) ticks() []tick {
	const most = 6
	var origin float64
	if g.Unit == ground.DateCell {
		origin = float64(time.Monday - time.Thursday) // day 0 was a Thursday
	}
	least := max((g.to-g.from)/most, 1)
	magnitude := math.Pow(10, math.Floor(math.Log10(least)))
	steps := slices.Concat(roundSteps[g.Unit], []float64{magnitude, 2 * magnitude, 5 * magnitude, 10 * magnitude})
	step := steps[slices.IndexFunc(steps, func(step float64) bool { return step >= least })]
	first := origin + math.Ceil((g.from-origin)/step)*step
	var ticks []tick
	for i := range most + 1 {
		if at := first + float64(i)*step; at < g.to {
			ticks = append(ticks, tick{ground.Cell{Kind: g.Unit, Int: int64(at)}.String(), at})
		}
	}
	return ticks
}

// ganttOf charts a table with the columns start and end, and returns nil for any other.
// Records that agree in the first other column share a row, and the next column of members gives the colours.
func ganttOf(t table) *gantt {
	column := func(name string) int {
		return slices.IndexFunc(t.headings, func(h ground.Cell) bool { return strings.EqualFold(h.Text, name) })
	}
	start, end := column("start"), column("end")
	if t.labels > 0 || start < 0 || end < 0 || t.rows > mostBars {
		return nil
	}
	g := &gantt{Title: t.name}
	var labels []string
	bars := map[string][]bar{}
	for row := range t.rows {
		from, to := t.at(row, start), t.at(row, end)
		if !isQuantity(from) || to.Kind != from.Kind || timeOf(to) < timeOf(from) {
			continue
		}
		var others []ground.Cell
		var tip []string
		prefix := "" // a bare number would not say what a row is
		for i, heading := range t.headings {
			cell := t.at(row, i)
			tip = append(tip, heading.Text+": "+cell.String())
			if i == start || i == end {
				continue
			}
			if others == nil && cell.Kind == ground.NumberCell {
				prefix = heading.Text + " "
			}
			others = append(others, cell)
		}
		label := strconv.Itoa(row + 1)
		b := bar{Tip: strings.Join(tip, "\n"), Colour: 1, start: timeOf(from), end: timeOf(to)}
		if len(others) > 0 {
			label = prefix + others[0].String()
			g.colourByMember(&b, others[1:])
		}
		if bars[label] == nil {
			labels = append(labels, label)
		}
		g.Unit, bars[label] = from.Kind, append(bars[label], b)
	}
	if len(labels) == 0 {
		return nil
	}
	for _, label := range labels {
		g.addRow(label, bars[label])
	}
	slices.SortFunc(g.Legend, func(a, b ground.Cell) int { return cmp.Compare(a.Int, b.Int) })
	if len(g.Legend) > len(palette) {
		g.Legend = nil
	}
	return g
}

// colourByMember names and colours a bar after the first member among its cells.
func (g *gantt) colourByMember(b *bar, cells []ground.Cell) {
	at := slices.IndexFunc(cells, func(cell ground.Cell) bool { return cell.Kind == ground.MemberCell })
	if at < 0 {
		return
	}
	b.Text, b.Colour = cells[at].Text, colourOf(cells[at].Int)
	if len(g.Legend) <= len(palette) && !slices.Contains(g.Legend, cells[at]) {
		g.Legend = append(g.Legend, cells[at])
	}
}

func timeOf(cell ground.Cell) float64 {
	if cell.Fraction != nil {
		at, _ := cell.Fraction.Float64()
		return at
	}
	return float64(cell.Int)
}
