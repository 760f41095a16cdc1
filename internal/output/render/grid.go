package render

import (
	"fmt"
	"io"
	"strings"
)

// A grid is columns of text under headings, with a label for each row or for none.
type grid struct {
	corner  string
	labels  []string
	columns []gridColumn
}

type gridColumn struct {
	heading string
	cells   []string
	width   int
	numeric bool
}

const (
	gridIndent = "  "
	gridGap    = "  "
	gridBar    = " | "
)

// write cuts a grid that is wider than the terminal into bands of columns, each with the rows' labels.
func (g grid) write(w io.Writer, style Style) {
	margin := max(Width(g.corner), widest(g.labels))
	for rest := g.columns; len(rest) > 0; {
		n, width := 1, rest[0].width
		room := style.Columns - len(gridIndent) - margin - len(gridBar)
		for ; n < len(rest) && (style.Columns == 0 || width+len(gridGap)+rest[n].width <= room); n++ {
			width += len(gridGap) + rest[n].width
		}
		if len(rest) < len(g.columns) {
			fmt.Fprintln(w)
		}
		g.writeBand(w, style, rest[:n], margin, width)
		rest = rest[n:]
	}
}

func (g grid) writeBand(w io.Writer, style Style, band []gridColumn, margin, width int) {
	line := func(label string, text func(gridColumn) string) (left, right string) {
		padded := make([]string, len(band))
		for i, column := range band {
			if column.numeric {
				padded[i] = PadLeft(text(column), column.width)
			} else {
				padded[i] = PadRight(text(column), column.width)
			}
		}
		right = strings.TrimRight(strings.Join(padded, gridGap), " ")
		if g.labels == nil {
			return "", right
		}
		return PadRight(label, margin) + " |", strings.TrimRight(" "+right, " ")
	}
	corner, headings := line(g.corner, func(c gridColumn) string { return c.heading })
	rule := strings.Repeat("-", width)
	if g.labels != nil {
		rule = strings.Repeat("-", margin+1) + "+-" + rule
	}
	fmt.Fprintf(w, "%s%s\n%[1]s%[3]s\n", gridIndent, style.Dim(corner+headings), style.Dim(rule))
	for row := range band[0].cells {
		var label string
		if g.labels != nil {
			label = g.labels[row]
		}
		left, right := line(label, func(c gridColumn) string { return c.cells[row] })
		fmt.Fprintf(w, "%s%s%s\n", gridIndent, style.Dim(left), right)
	}
}

func widest(texts []string) int {
	width := 0
	for _, text := range texts {
		width = max(width, Width(text))
	}
	return width
}
