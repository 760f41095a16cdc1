package main

import (
	"fmt"
	"io"
	"strings"
	"time"
	"unicode/utf8"
)

const blank = "–"

// A table has titles in its first column and figures in the rest.
type table struct {
	header []string
	rows   [][]string
}

// print writes Markdown whose columns also line up as plain text.
func (t table) print(w io.Writer) {
	lines := append([][]string{t.header, make([]string, len(t.header))}, t.rows...)
	widths := make([]int, len(t.header))
	for _, line := range lines {
		for i, cell := range line {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for i, width := range widths {
		lines[1][i] = strings.Repeat("-", width-1) + ":"
	}
	lines[1][0] = strings.Repeat("-", widths[0])
	for _, line := range lines {
		fmt.Fprintf(w, "| %-*s |", widths[0], line[0])
		for i, cell := range line[1:] {
			fmt.Fprintf(w, " %*s |", widths[i+1], cell)
		}
		fmt.Fprintln(w)
	}
}

// timed reports whether the result has a time, or a lower bound on one.
func (r result) timed() bool { return r.outcome == solved || r.outcome == timedOut }

func (r result) String() string {
	text := [...]string{wrong: "**wrong**", solved: duration(r.time), timedOut: "> " + duration(r.time), failed: "failed", notRun: blank}[r.outcome]
	if r.setting != "" {
		text += " (" + r.setting + ")"
	}
	return text
}

func duration(d time.Duration) string {
	if ms := 1000 * d.Seconds(); ms < 999.5 {
		return fmt.Sprintf("%.3g ms", ms)
	}
	return fmt.Sprintf("%.3g s", d.Seconds())
}

// ratio spells a's time over b's, as a bound if one of them timed out.
func ratio(a, b result) string {
	if !a.timed() || !b.timed() || a.outcome == timedOut && b.outcome == timedOut {
		return blank
	}
	text := factor(a.time.Seconds() / b.time.Seconds())
	switch timedOut {
	case a.outcome:
		return "> " + text
	case b.outcome:
		return "< " + text
	default:
		return text
	}
}

func factor(x float64) string {
	switch {
	case x < 1:
		return fmt.Sprintf("%.2f", x)
	case x < 100:
		return fmt.Sprintf("%.1f", x)
	}
	return fmt.Sprintf("%.0f", x)
}
