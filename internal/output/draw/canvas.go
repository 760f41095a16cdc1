package draw

import (
	"fmt"
	"html"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/cspc-lang/cspc/lang/diag"
)

// Sizes in pixels. A chart fits half of a laptop's window with its labels at their full size.
const (
	chartWidth = 500.0
	fontSize   = 12.0
	letterSize = 6.6 // a generous average width
	lineHeight = 14.0
)

// A canvas is the SVG of a view that lays itself out, and so needs no Graphviz.
type canvas struct {
	body          strings.Builder
	width, height float64
	spans         map[string]diag.Span
}

// A style is a class, by which a style sheet can replace the attributes.
type style struct{ class, attributes string }

func filled(class, colour string) style { return style{class, fmt.Sprintf("fill=%q", colour)} }

func outlined(class, fill, stroke string) style {
	return style{class, fmt.Sprintf("fill=%q stroke=%q", fill, stroke)}
}

func (s style) with(attributes string) style { return style{s.class, s.attributes + " " + attributes} }

var (
	inkStyle      = filled("ink", inkColour)
	faintStyle    = filled("faint", lineColour)
	dataStyle     = filled("data", dataColour)
	criticalStyle = filled("critical", markColour)
	ruleStyle     = outlined("rule", "none", ruleColour)
	// areaStyle is unseen, but answers to the pointer.
	areaStyle = style{"area", `fill="none" pointer-events="all"`}
)

// A part is something in a chart that can be pointed at.
type part struct {
	id, class, tooltip string
	ends               string // of a link, the ids of its nodes
	span               diag.Span
}

func (c *canvas) part(p part, contents func()) {
	if p.span != (diag.Span{}) {
		c.spans[p.id] = p.span
	}
	fmt.Fprintf(&c.body, `<g id=%q class=%q data-ends=%q><title>%s</title>`, p.id, p.class, p.ends, xmlText(p.tooltip))
	contents()
	c.body.WriteString("</g>\n")
}

func (c *canvas) rect(s style, x, y, width, height float64) {
	fmt.Fprintf(&c.body, `<rect class=%q %s x="%.1f" y="%.1f" width="%.1f" height="%.1f"/>`, s.class, s.attributes, x, y, width, height)
}

func (c *canvas) path(s style, format string, args ...any) {
	fmt.Fprintf(&c.body, `<path class=%q %s d="%s"/>`, s.class, s.attributes, fmt.Sprintf(format, args...))
}

// text writes a line whose middle is at y. The anchor says whether x is its start, middle or end.
func (c *canvas) text(s style, anchor string, x, y float64, line string) {
	fmt.Fprintf(&c.body, `<text class=%q %s text-anchor=%q x="%.1f" y="%.1f">%s</text>`, s.class, s.attributes, anchor, x, y+fontSize/3, xmlText(line))
}

// svg returns the chart by itself, for a page that gives it a background and a caption.
func (c *canvas) svg() string { return svgOf(c.width, c.height, c.body.String()) }

// document returns the chart on paper, above its caption.
func (c *canvas) document(caption []string) string {
	const margin = 8
	var paper, footer canvas
	y := c.height + margin
	for _, sentence := range caption {
		for _, line := range wrap(strings.Fields(strings.ReplaceAll(sentence, "`", "")), lettersIn(chartWidth)) {
			footer.text(faintStyle, "start", margin, y+lineHeight/2, line)
			y += lineHeight
		}
	}
	paper.rect(filled("paper", "white"), 0, 0, chartWidth, y+margin)
	return svgOf(chartWidth, y+margin, paper.body.String()+c.body.String()+footer.body.String())
}

func svgOf(width, height float64, body string) string {
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" class="chart" width="%[1]v" height="%.0[2]f" viewBox="0 0 %[1]v %.0[2]f" `+
		`font-family="Helvetica,Arial,sans-serif" font-size="%[3]v">`+"\n%[4]s\n</svg>\n", math.Ceil(width), height, fontSize, body)
}

func xmlText(text string) string { return html.EscapeString(visible(text)) }

func lettersIn(width float64) int { return int(width / letterSize) }

// shorten fits a name into a width. It drops the middle, since names often differ only in their last indices.
func shorten(name string, width float64) string {
	letters, room := []rune(name), lettersIn(width)
	if len(letters) <= room {
		return name
	}
	return string(letters[:(room-1)/2]) + "…" + string(letters[len(letters)-room/2:])
}

// wrap joins words into lines of at most so many letters, unless one word has more.
func wrap(words []string, letters int) []string {
	var lines []string
	for _, word := range words {
		if last := len(lines) - 1; last >= 0 && utf8.RuneCountInString(lines[last]+word) < letters {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
