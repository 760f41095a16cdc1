package cli

import (
	"fmt"
	"strings"

	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// A windowRow is a time point's line of the table.
type windowRow struct {
	cells    [4]string
	window   temporal.Window
	critical bool
}

const criticalMark = "critical"

// printText writes the table, with a timeline if there is room for one within so many columns.
func (a *windowsAnswer) printText(j *job, width int) error {
	var rows []windowRow
	critical := 0
	for name, w := range a.points(j.meter) {
		row := windowRow{cells: [4]string{name, endText(w.Min, "> ", "-inf"), endText(w.Max, "< ", "inf"), "inf"}, window: w}
		if slack := w.Slack(); slack != nil {
			row.cells[3], row.critical = wording.Number(slack), slack.Sign() == 0
		}
		rows = append(rows, row)
		if row.critical {
			critical++
		}
	}
	if err := j.meter.Err(); err != nil {
		return err
	}
	j.printStatus(a.status(), "%s", a.summary(len(rows), critical))
	if len(rows) > 0 {
		fmt.Fprintln(j.out)
		printWindowRows(j.console, rows, width)
	}
	if a.between != nil {
		fmt.Fprintf(j.out, "\ndistance(%s, %s) is %s\n", a.model.VarName(a.between[0]), a.model.VarName(a.between[1]), j.style.Bold(boundsText(a.Distance)))
	}
	if a.Exact() && a.model.Objective != nil && a.Objective == nil {
		fmt.Fprintf(j.out, "\n%s\n", j.style.Dim("These are the windows of all solutions; --at-best keeps to the best ones."))
	}
	return nil
}

func (a *windowsAnswer) summary(points, critical int) string {
	text := wording.Count(points, "time point")
	if critical > 0 {
		text += ", " + wording.Thousands(critical) + " critical"
	}
	if a.Objective != nil {
		text += ", with the objective at " + wording.Number(a.Objective)
	}
	var leftOut []string
	if a.LeftOut > 0 {
		leftOut = append(leftOut, wording.Count(a.LeftOut, "constraint")+" of other kinds")
	}
	if a.Holes > 0 {
		leftOut = append(leftOut, "the holes in "+wording.Count(a.Holes, "domain"))
	}
	if leftOut != nil {
		text += "; this leaves out " + wording.List(leftOut, "and") + ", so the true windows may be narrower"
	}
	return text
}

func printWindowRows(con *console, rows []windowRow, width int) {
	heading := [4]string{"point", "earliest", "latest", "slack"}
	var widths [4]int
	markWidth := 0
	for _, row := range append(rows, windowRow{cells: heading}) {
		for i, cell := range row.cells {
			widths[i] = max(widths[i], render.Width(cell))
		}
		if row.critical {
			markWidth = len("  " + criticalMark)
		}
	}
	join := func(cells [4]string) string {
		line := render.PadRight(cells[0], widths[0])
		for i := 1; i < len(cells); i++ {
			line += "  " + render.PadLeft(cells[i], widths[i])
		}
		return line
	}
	timeline := newTimeline(rows, width-render.Width(join(heading))-markWidth-len("  "))
	if timeline == nil {
		fmt.Fprintln(con.out, con.style.Dim(join(heading)))
	} else {
		fmt.Fprintln(con.out, con.style.Dim(join(heading)+strings.Repeat(" ", markWidth+2)+timeline.ruler()))
	}
	for _, row := range rows {
		line, paint := join(row.cells), con.style.Accent
		if row.critical {
			line, paint = line+"  "+con.style.Caution(criticalMark), con.style.Caution
		} else if timeline != nil {
			line += strings.Repeat(" ", markWidth)
		}
		if timeline != nil {
			line += "  " + paint(timeline.bar(row))
		}
		fmt.Fprintln(con.out, line)
	}
}

func endText(e temporal.End, open, unbounded string) string {
	switch {
	case e.Value == nil:
		return unbounded
	case e.Open:
		return open + wording.Number(e.Value)
	}
	return wording.Number(e.Value)
}

// boundsText says in words what a window allows.
func boundsText(w temporal.Window) string {
	if slack := w.Slack(); slack != nil && slack.Sign() == 0 {
		return "exactly " + wording.Number(w.Min.Value)
	}
	var bounds []string
	add := func(e temporal.End, words, wordsIfOpen string) {
		if e.Open {
			words = wordsIfOpen
		}
		if e.Value != nil {
			bounds = append(bounds, words+" "+wording.Number(e.Value))
		}
	}
	add(w.Min, "at least", "more than")
	add(w.Max, "at most", "less than")
	if bounds == nil {
		return "unbounded"
	}
	return wording.List(bounds, "and")
}
