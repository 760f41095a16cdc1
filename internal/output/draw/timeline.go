package draw

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// The sizes of the timeline, in pixels.
const (
	timelineLeft  = 104.0
	timelineRight = chartWidth - 52 // which leaves room for the last point's time
	timelineTop   = 22.0
	timelineTall  = 532.0
	tallestRow    = 26.0
	mostRows      = int(timelineTall / lineHeight) // that can each have a label
)

// A timeline draws the windows of some consecutive points of a schedule, one to a row.
type timeline struct {
	*artist
	schedule    *schedule
	rows        []ground.VarID
	critical    map[ground.VarID]bool
	pitch       float64
	first, last *big.Rat // the times at the ends of the axis
}

func (a *artist) timeline() error {
	s, err := a.readSchedule()
	if err != nil {
		return err
	}
	if s == nil {
		a.View = Temporal
		return a.temporal()
	}
	t := &timeline{artist: a, schedule: s, rows: s.points, critical: map[ground.VarID]bool{}}
	for _, l := range s.chain {
		t.critical[l.From], t.critical[l.To] = true, true
	}
	a.Trail, a.Caption = []string{wholeTitle}, s.caption
	runs := t.runs()
	for len(runs) > 0 {
		next := a.step(len(a.Opened), len(runs), func(i int) bool { return slices.Contains(runs[i], ground.VarID(a.focus)) })
		if next < 0 {
			break
		}
		t.rows, a.Opened, a.Trail = runs[next], append(a.Opened, next), append(a.Trail, t.titleOf(runs[next]))
		runs = t.runs()
	}
	t.pitch = min(tallestRow, timelineTall/float64(len(t.rows)))
	a.newCanvas(timelineTop + t.pitch*float64(len(t.rows)) + lineHeight/2)
	t.drawAxis()
	if len(runs) == 0 {
		t.drawRows()
	} else {
		t.drawRuns(runs)
		a.Caption = append(a.Caption, wording.Count(len(t.rows), "point")+" in order of earliest time, with only some of the critical ones named")
	}
	t.drawChain()
	return a.m.Err()
}

// runs splits the rows into parts to open, unless they are few enough to name.
func (t *timeline) runs() [][]ground.VarID {
	if len(t.rows) <= mostRows {
		return nil
	}
	count := min(mostRows, (len(t.rows)+mostRows-1)/mostRows)
	return slices.Collect(slices.Chunk(t.rows, (len(t.rows)+count-1)/count))
}

func (t *timeline) titleOf(run []ground.VarID) string {
	return fmt.Sprintf("earliest at %s to %s", wording.Number(t.schedule.earliest(run[0])), wording.Number(t.schedule.earliest(run[len(run)-1])))
}

// x places a time, of which nil is the far future.
func (t *timeline) x(time *big.Rat) float64 {
	if time == nil {
		return chartWidth
	}
	share, _ := new(big.Rat).Quo(new(big.Rat).Sub(time, t.first), new(big.Rat).Sub(t.last, t.first)).Float64()
	return max(timelineLeft, min(chartWidth, timelineLeft+share*(timelineRight-timelineLeft)))
}

func (t *timeline) y(row int) float64 { return timelineTop + t.pitch*(float64(row)+0.5) }

// drawAxis chooses the times to show. A far horizon would squeeze the schedule into a corner, so bars may run off the edge.
func (t *timeline) drawAxis() {
	t.first, t.last = t.schedule.earliest(t.rows[0]), t.schedule.earliest(t.rows[len(t.rows)-1])
	length := new(big.Rat).Sub(t.schedule.earliest(t.schedule.points[len(t.schedule.points)-1]), t.schedule.earliest(t.schedule.points[0]))
	const farthest = 3 // times the schedule's length
	horizon := new(big.Rat).Add(t.last, new(big.Rat).Mul(length, big.NewRat(farthest, 1)))
	runsOff := false
	for _, v := range t.rows {
		switch latest := t.schedule.Windows[v].Max.Value; {
		case latest == nil || length.Sign() > 0 && latest.Cmp(horizon) > 0:
			runsOff = true
		case latest.Cmp(t.last) > 0:
			t.last = latest
		}
	}
	if runsOff {
		t.Caption = append(t.Caption, "a bar that reaches the edge goes on")
	}
	if t.last.Cmp(t.first) == 0 {
		t.last = new(big.Rat).Add(t.first, big.NewRat(1, 1))
	}
	for _, tick := range ticks(t.first, t.last) {
		t.chart.path(ruleStyle, "M%.1f %.1fV%.1f", t.x(tick), timelineTop-nodePadding, t.chart.height)
		label := wording.Number(tick)
		t.chart.text(faintStyle, "middle", min(t.x(tick), chartWidth-letterSize*float64(len(label))/2), lineHeight/2, label)
	}
}

// ticks returns round times from first to last, as many as their labels leave room for.
func ticks(first, last *big.Rat) (times []*big.Rat) {
	digits := max(len(wording.Number(first)), len(wording.Number(last)))
	most := max(2, min(8, lettersIn(timelineRight-timelineLeft)/(digits+4)))
	length, _ := new(big.Rat).Sub(last, first).Float64()
	rough := length / float64(most)
	if first.IsInt() && last.IsInt() {
		rough = max(rough, 1)
	}
	power := math.Floor(math.Log10(rough))
	multiples := []float64{1, 2, 5, 10, 20}
	multiple := multiples[slices.IndexFunc(multiples, func(m float64) bool { return m*math.Pow(10, power) >= rough })]
	step, _ := new(big.Rat).SetString(fmt.Sprintf("%.0fe%.0f", multiple, power))
	steps := new(big.Rat).Quo(first, step)
	tick := new(big.Rat).Mul(step, new(big.Rat).SetInt(new(big.Int).Div(steps.Num(), steps.Denom())))
	for ; tick.Cmp(last) <= 0; tick = new(big.Rat).Add(tick, step) {
		if tick.Cmp(first) >= 0 {
			times = append(times, tick)
		}
	}
	return times
}

// drawBar draws a row's window, and returns where it starts and ends.
func (t *timeline) drawBar(row int) (left, right float64) {
	v := t.rows[row]
	left, right = t.x(t.schedule.earliest(v)), t.x(t.schedule.Windows[v].Max.Value)
	fill, height, least := dataStyle, max(0.5, min(t.pitch*0.85, lineHeight)), 2.0
	if t.critical[v] {
		fill, height, least = criticalStyle, max(3, height), 4
	}
	t.chart.rect(fill, left-least/2, t.y(row)-height/2, right-left+least, height)
	return left, right
}

func (t *timeline) drawName(row int) {
	ink := inkStyle
	if t.critical[t.rows[row]] {
		ink = criticalStyle
	}
	t.chart.text(ink, "end", timelineLeft-2*nodePadding, t.y(row), shorten(t.model.VarName(t.rows[row]), timelineLeft-nodePadding))
}

func (t *timeline) drawRows() {
	for row, v := range t.rows {
		node, window := t.variableNode(v), windowText(t.schedule.Windows[v])
		t.chart.part(part{id: node.ID, class: "node band", tooltip: node.Tooltip + " " + window, span: node.Span}, func() {
			t.chart.rect(areaStyle, 0, t.y(row)-t.pitch/2, chartWidth, t.pitch)
			t.drawName(row)
			const gap = 7
			left, right := t.drawBar(row)
			if width := letterSize*float64(len(window)) + gap; right+width < chartWidth {
				t.chart.text(faintStyle, "start", right+gap, t.y(row), window)
			} else if left-width > timelineLeft && !t.critical[v] {
				t.chart.text(faintStyle, "end", left-gap, t.y(row), window)
			} else if right-left > width {
				t.chart.text(filled("inverse", "white"), "middle", (left+right)/2, t.y(row), window)
			}
		})
	}
}

// drawRuns draws thin rows, and names the critical ones that there is room for, the end first.
func (t *timeline) drawRuns(runs [][]ground.VarID) {
	named, free := map[int]bool{}, math.Inf(1)
	for row, v := range slices.Backward(t.rows) {
		if t.critical[v] && t.y(row) <= free {
			named[row], free = true, t.y(row)-lineHeight
		}
	}
	const mostBars = 4000 // more could not be told apart
	stride, start := 1+len(t.rows)/mostBars, 0
	for i, run := range runs {
		t.chart.part(part{id: t.opener(i), class: "node band", tooltip: wording.Count(len(run), "point") + ", " + t.titleOf(run)}, func() {
			t.chart.rect(areaStyle, 0, t.y(start)-t.pitch/2, chartWidth, t.pitch*float64(len(run)))
			for row := start; row < start+len(run); row++ {
				if named[row] {
					t.drawName(row)
				}
				if named[row] || row%stride == 0 {
					t.drawBar(row)
				}
			}
		})
		start += len(run)
	}
}

// drawChain draws each step of the critical chain that has a point among the rows. It leads to the step's constraint.
func (t *timeline) drawChain() {
	rowOf := make(map[ground.VarID]int, len(t.rows))
	for row, v := range t.rows {
		rowOf[v] = row
	}
	// place puts a point that has no row at the top or the bottom, where the chain leaves the picture.
	place := func(v ground.VarID) (x, y float64, drawn bool) {
		row, drawn := rowOf[v]
		switch x = t.x(t.schedule.earliest(v)); {
		case drawn:
			return x, t.y(row), true
		case t.schedule.earliest(v).Cmp(t.first) <= 0:
			return x, timelineTop - nodePadding, false
		}
		return x, t.chart.height, false
	}
	const mostSteps = 2000 // of steps shorter than a pixel, more could not be told apart
	stride := 1 + len(t.rows)/mostSteps
	for i, l := range t.schedule.chain {
		x1, y1, fromDrawn := place(l.To)
		x2, y2, toDrawn := place(l.From)
		if !fromDrawn && !toDrawn || i%stride != 0 && math.Hypot(x2-x1, y2-y1) < 1 {
			continue
		}
		s := t.statementOf(int(l.Constraint))
		tooltip := fmt.Sprintf("%s: %s - %s ≥ %s", t.nameOf(s), t.model.VarName(l.From), t.model.VarName(l.To), wording.Number(t.schedule.AtMost(l).Neg().Value))
		t.chart.part(part{id: linkID(i), class: "edge", tooltip: tooltip, ends: variableID(l.From) + " " + variableID(l.To), span: s.span}, func() {
			t.chart.path(outlined("chain", "none", markColour).with(`stroke-width="1.3"`), "M%.1f %.1fV%.1fH%.1f", x1, y1, y2, x2)
		})
	}
}
