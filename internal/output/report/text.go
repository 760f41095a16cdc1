package report

import (
	"fmt"
	"io"
	"math/big"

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
	fmt.Fprintf(w, "%s: %s\n", style.Bold(l.Title), l.tally(l.count, l.total))
	for _, g := range l.groups {
		fmt.Fprintf(w, "  %s: %s\n", style.Accent(g.label), l.tally(len(g.entries), g.total))
		entries, width := g.greatest(entriesOfEachLabel), 0
		if len(g.entries) == entriesOfEachLabel+1 {
			entries = g.entries
		}
		for _, entry := range entries {
			width = max(width, render.Width(entry.where()))
		}
		for _, entry := range entries {
			if l.Amount == "" {
				fmt.Fprintf(w, "    %s\n", entry.where())
			} else {
				fmt.Fprintf(w, "    %s  %s %s\n", render.PadRight(entry.where(), width), style.Dim(l.Amount), wording.Number(entry.Amount))
			}
		}
		if more := len(g.entries) - len(entries); more > 0 {
			fmt.Fprintf(w, "    %s\n", style.Dim("and "+wording.Thousands(more)+" more"))
		}
	}
}

// tally spells a number of entries and their total, as in "3, cost 200".
func (t Topic) tally(count int, total *big.Rat) string {
	if t.Amount == "" {
		return wording.Thousands(count)
	}
	return fmt.Sprintf("%s, %s %s", wording.Thousands(count), t.Amount, wording.Number(total))
}
