package report

import (
	"fmt"
	"io"

	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// WriteText writes what follows the status line: the objectives if there are several, the values, and the lists.
func (d *Document) WriteText(w io.Writer, style render.Style) {
	if len(d.objectives) > 1 {
		width := 0
		for _, o := range d.objectives {
			width = max(width, len(wording.Number(o.Value)))
		}
		for i, o := range d.objectives {
			fmt.Fprintf(w, "objective %d: %*s  %s\n", i+1, width, wording.Number(o.Value), style.Dim(o.Text))
		}
		fmt.Fprintln(w)
	}
	render.Arrays(w, style, d.shown)
	render.Arrays(w, style, d.tables)
	for _, list := range d.Lists {
		fmt.Fprintln(w)
		list.WriteText(w, style)
	}
}

// WriteText writes each label's total, with its greatest entries.
func (l List) WriteText(w io.Writer, style render.Style) {
	const entriesOfEachLabel = 5
	fmt.Fprintf(w, "%s: %s\n", style.Bold(l.topic.title), l.tally())
	for _, g := range l.groups {
		fmt.Fprintf(w, "  %s: %s\n", style.Accent(g.label), g.tally(l.topic))
		entries, width := g.greatest(entriesOfEachLabel), 0
		if len(g.entries) == entriesOfEachLabel+1 {
			entries = g.entries
		}
		for _, entry := range entries {
			width = max(width, render.Width(entry.where()))
		}
		for _, entry := range entries {
			if l.topic.amount == "" {
				fmt.Fprintf(w, "    %s\n", entry.where())
			} else {
				fmt.Fprintf(w, "    %s  %s %s\n", render.PadRight(entry.where(), width), style.Dim(l.topic.amount), wording.Number(entry.Amount))
			}
		}
		if more := len(g.entries) - len(entries); more > 0 {
			fmt.Fprintf(w, "    %s\n", style.Dim("and "+wording.Thousands(more)+" more"))
		}
	}
}
