// Package choices writes the values that each variable can still take, for people and for programs.
package choices

import (
	"fmt"
	"io"
	"iter"
	"math/big"
	"runtime"
	"strings"

	"github.com/cspc-lang/cspc/internal/compile/query"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Table is the values of a model's variables.
type Table struct {
	query.Tabulation
	Model   *ground.Model
	Details []query.Detail // by variable
}

// Shown yields the variables that were asked about, with their declarations.
func (t *Table) Shown() iter.Seq2[ground.VarID, *ground.Declaration] {
	return func(yield func(ground.VarID, *ground.Declaration) bool) {
		for _, d := range t.Model.Declarations {
			for v := d.First; v < d.First+ground.VarID(d.Len) && t.ByVar != nil; v++ {
				if t.Details[v] != query.Nothing && !yield(v, d) {
					return
				}
			}
		}
	}
}

// Summary says how many variables have a choice left, as in "12 variables, of which 3 have only one value".
func (t *Table) Summary() string {
	var shown, forced, undecided int
	for v := range t.Shown() {
		shown++
		switch values := t.ByVar[v]; {
		case len(values.Open) > 0:
			undecided++
		case values.Window == nil && values.Found.Size() == 1, values.Window != nil && values.Window.Slack() != nil && values.Window.Slack().Sign() == 0:
			forced++
		}
	}
	summary := wording.Count(shown, "variable")
	if forced > 0 {
		summary += fmt.Sprintf(", %s with only one value", wording.Thousands(forced))
	}
	if undecided > 0 {
		summary += fmt.Sprintf(", %s undecided", wording.Thousands(undecided))
	}
	if t.Total != nil && t.Total.IsInt64() {
		summary += "; " + wording.Count(t.Total.Int64(), "solution")
	} else if t.Total != nil {
		summary += "; " + t.Total.String() + " solutions"
	}
	return summary
}

// Text spells the values that a variable is proved to have, as in "diesel, electric", "1..4, 7" or "from 3 to 9".
func (t *Table) Text(v ground.VarID) string { return t.text(v, spell(t.ByVar[v].Counts)) }

// digits spells every count, on all cores. With thousands of digits in each, that takes longer than finding them.
func (t *Table) digits() [][]string {
	digits := make([][]string, len(t.ByVar))
	if t.Total != nil {
		work.Parallel(runtime.GOMAXPROCS(0), len(digits), func(v int) { digits[v] = spell(t.ByVar[v].Counts) })
	}
	return digits
}

func spell(counts []*big.Int) (digits []string) {
	for i, count := range counts {
		if i > 0 && count.Cmp(counts[i-1]) == 0 {
			digits = append(digits, digits[i-1])
		} else {
			digits = append(digits, count.String())
		}
	}
	return digits
}

func (t *Table) text(v ground.VarID, counts []string) string {
	d, values := t.Model.DeclarationOf(v), t.ByVar[v]
	switch {
	case values.Window != nil:
		return windowText(*values.Window)
	case len(values.Found) == 0:
		return "?"
	case t.Details[v] == query.OnlyEnds && values.Found.Size() > 1:
		return fmt.Sprintf("from %s to %s", d.ValueText(values.Found.Min()), d.ValueText(values.Found.Max()))
	case values.Counts == nil:
		return listText(d, values.Found)
	}
	texts := make([]string, 0, len(values.Counts))
	for value := range values.Found.Values() {
		texts = append(texts, fmt.Sprintf("%s (%s)", d.ValueText(value), counts[len(texts)]))
	}
	return strings.Join(texts, ", ")
}

func windowText(w temporal.Window) string {
	end := func(e temporal.End, unbounded, open string) string {
		switch {
		case e.Value == nil:
			return unbounded
		case e.Open:
			return open + wording.Number(e.Value)
		}
		return wording.Number(e.Value)
	}
	if slack := w.Slack(); slack != nil && slack.Sign() == 0 {
		return wording.Number(w.Min.Value)
	}
	return "from " + end(w.Min, "-inf", "above ") + " to " + end(w.Max, "inf", "below ")
}

func listText(d *ground.Declaration, domain ground.Domain) string {
	var texts []string
	for _, in := range domain {
		if d.Kind == ground.Int && d.Show == nil && in.Lo+1 < in.Hi {
			texts = append(texts, strings.Trim(ground.Domain{in}.String(), "{}"))
			continue
		}
		for value := range (ground.Domain{in}).Values() {
			texts = append(texts, d.ValueText(value))
		}
	}
	return strings.Join(texts, ", ")
}

// remark names the values that are undecided or, of members, ruled out.
func (t *Table) remark(v ground.VarID, d *ground.Declaration) string {
	const mostNamed = 8
	values := t.ByVar[v]
	if len(values.Open) > 0 && d.Kind == ground.Real {
		return "undecided"
	}
	if len(values.Open) > 0 {
		return "undecided: " + listText(d, values.Open)
	}
	if out := t.Model.Declared[v].Domain.Without(values.Found); d.Kind == ground.Member && len(out) > 0 && out.Size() <= mostNamed {
		return "not " + wording.List(texts(d, out), "or")
	}
	return ""
}

func texts(d *ground.Declaration, domain ground.Domain) (all []string) {
	for value := range domain.Values() {
		all = append(all, d.ValueText(value))
	}
	return all
}

// WriteText writes a line for each variable.
func (t *Table) WriteText(w io.Writer, style render.Style) {
	const widestAligned = 48
	var names, lists []string
	nameWidth, listWidth, digits := 0, 0, t.digits()
	for v, d := range t.Shown() {
		name, list := render.Printable(d.VarName(v)), render.Printable(t.text(v, digits[v]))
		names, lists, nameWidth = append(names, name), append(lists, list), max(nameWidth, render.Width(name))
		if width := render.Width(list); width <= widestAligned {
			listWidth = max(listWidth, width)
		}
	}
	for v, d := range t.Shown() {
		line := lists[0]
		if remark := t.remark(v, d); remark != "" {
			line = render.PadRight(line, listWidth) + "   " + style.Dim(render.Printable(remark))
		}
		fmt.Fprintf(w, "%s  %s\n", render.PadRight(names[0], nameWidth), line)
		names, lists = names[1:], lists[1:]
	}
}
