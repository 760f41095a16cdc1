package report

import (
	"fmt"
	"strings"

	"github.com/cspc-lang/cspc/internal/output/render"
)

// The methods here give the template its coordinates. Across they are percentages and down they are pixels,
// so a chart stretches with its page while its text keeps its size.

const (
	lanePixels = 20
	loadPixels = 44
)

type placedBar struct {
	bar
	X, Width string
	Y        int
	// Room is the narrowest chart that has room for the text: 1 to 3, or 0 if none has.
	Room int
}

// chartPixels are the widths of chart at which report.css shows more of the bars' texts.
var chartPixels = []float64{240, 520, 860}

func (r *ganttRow) Height() int { return len(r.Lanes) * lanePixels }

func (g *gantt) Bars(r *ganttRow) []placedBar {
	const thinnest, characterPixels, paddingPixels = 0.3, 6.2, 5
	var bars []placedBar
	for i, lane := range r.Lanes {
		for _, b := range lane {
			width := max(g.percent(b.end)-g.percent(b.start), thinnest)
			placed := placedBar{bar: b, X: percentText(min(g.percent(b.start), 100-width)), Width: percentText(width), Y: i*lanePixels + 2}
			for room := len(chartPixels); room > 0 && b.Text != ""; room-- {
				if width/100*chartPixels[room-1] >= float64(render.Width(b.Text))*characterPixels+paddingPixels {
					placed.Room = room
				}
			}
			bars = append(bars, placed)
		}
	}
	return bars
}

type placedTick struct{ Text, X string }

func (g *gantt) Ticks() []placedTick {
	const lastWithRoom = 90
	var ticks []placedTick
	for _, t := range g.ticks() {
		if g.percent(t.at) > lastWithRoom {
			t.Text = ""
		}
		ticks = append(ticks, placedTick{t.Text, percentText(g.percent(t.at))})
	}
	return ticks
}

// LoadPath outlines a load in a box that is 100 wide and loadPixels high.
func (g *gantt) LoadPath(l *load) string {
	var path strings.Builder
	fmt.Fprintf(&path, "M0 %d", loadPixels)
	for _, step := range l.steps {
		fmt.Fprintf(&path, "H%.3fV%.2f", g.percent(step.from), l.Y(step.total))
	}
	return path.String()
}

func (l *load) Height() int { return loadPixels }

// Y is where a total stands, from the top.
func (l *load) Y(total int64) float64 {
	const headroom = 4
	top := l.Peak
	if l.Capacity != nil {
		top = max(top, *l.Capacity)
	}
	return loadPixels - (loadPixels-headroom)*float64(total)/float64(top)
}

func percentText(percent float64) string { return fmt.Sprintf("%.3f%%", percent) }
