package draw

import (
	"context"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/cspc-lang/cspc/internal/util/work"
)

// fewNodes fit a narrow window even with long links.
const fewNodes = 12

// DOT returns the picture in Graphviz's language. It names the layout engine that suits it.
func (p *Picture) DOT() string { return p.dot(p.layout()) }

// WriteDOT writes what DOT returns, until m stops.
func (p *Picture) WriteDOT(m *work.Meter, w io.Writer) error {
	p.writeDOT(m, w, p.layout())
	return m.Err()
}

func (p *Picture) dot(layout string) string {
	var text strings.Builder
	p.writeDOT(work.New(context.Background(), work.Unlimited), &text, layout)
	return text.String()
}

func (p *Picture) layout() string {
	const layered, sprung = 200, 300 // the most nodes that these layouts manage in a moment
	framed, _ := p.frames()
	sparse := len(p.Nodes) <= layered && len(p.Links) <= 2*len(p.Nodes)
	switch {
	case p.View == JoinTree, p.View == Temporal && len(p.Nodes) <= layered && len(p.Links) <= 2*layered:
		return "dot"
	case sparse && (len(framed) > 0 || p.View == Dual || p.View == Overview): // only this layout makes room for frames and for labels on links
		return "dot"
	case len(p.Nodes) > sprung:
		return "sfdp"
	}
	return "neato"
}

func (p *Picture) writeDOT(m *work.Meter, w io.Writer, layout string) {
	kind, arrow, spacing, length := "graph", "--", "rankdir=TB", 1.1
	if p.View == Temporal {
		kind, arrow, spacing = "digraph", "->", "rankdir=LR"
	}
	caption, smallFont := p.Caption, 10
	if p.compact {
		caption, smallFont, spacing = nil, fontSize, "rankdir=TB, nodesep=0.25, ranksep=0.3"
	}
	if layout != "dot" {
		spacing = `start=self, overlap=false, sep="+10", pack=32, packmode="graph"`
		if p.compact { // in rows, which fill a window better
			spacing, length = `overlap=false, sep="+6", pack=32, packmode="array"`, 1.4
		}
		if p.compact && (p.OmittedNodes > 0 || len(p.Nodes) > fewNodes) { // as close as the labels allow
			length = 0.7
		}
	}
	if p.View == Dual || p.View == Temporal {
		length = 2
	}
	const font = `fontname="Helvetica"`
	fmt.Fprintf(w, "%s %s {\n", kind, p.View)
	fmt.Fprintf(w, "  graph [layout=%s, %s, outputorder=edgesfirst, pad=0.2, %s, fontsize=11, fontcolor=%q, label=%s];\n",
		layout, spacing, font, lineColour, dotText(append([]string{" "}, caption...)...))
	fmt.Fprintf(w, "  node [style=filled, fillcolor=%q, color=%q, fontcolor=%q, %s, fontsize=12, width=0.45, height=0.45, margin=\"0.07,0.04\"];\n",
		paperColour, lineColour, inkColour, font)
	fmt.Fprintf(w, "  edge [color=%q, fontcolor=%q, %s, fontsize=%d, arrowsize=0.7, len=%v];\n", lineColour, inkColour, font, smallFont, length)
	nodes := func(indent string, list []int) {
		for _, i := range list {
			if m.Spend(200) {
				fmt.Fprintf(w, "%s%s [%s];\n", indent, p.Nodes[i].ID, p.Nodes[i].dotAttributes(smallFont))
			}
		}
	}
	framed, loose := p.frames()
	for i, list := range framed {
		fmt.Fprintf(w, "  subgraph cluster_%d {\n    graph [label=%q, class=component, style=\"rounded,dashed\", color=%q];\n", i, p.frameTitle(list), frameColour)
		nodes("    ", list)
		fmt.Fprint(w, "  }\n")
	}
	nodes("  ", loose)
	for i, link := range p.Links {
		if !m.Spend(100) {
			return
		}
		fmt.Fprintf(w, "  %s %s %s [id=%s", p.Nodes[link.From].ID, arrow, p.Nodes[link.To].ID, linkID(i))
		if link.Label != "" {
			fmt.Fprintf(w, ", label=%s", dotText(" "+link.Label+" "))
		}
		if p.Nodes[link.To].Role == Rest {
			fmt.Fprint(w, ", style=dashed, dir=none")
		}
		if link.Mark != "" {
			fmt.Fprintf(w, ", class=%s, color=%q, fontcolor=%[2]q, penwidth=2", link.Mark, markColour)
		}
		fmt.Fprint(w, "];\n")
	}
	fmt.Fprint(w, "}\n")
}

func (n *Node) dotAttributes(smallFont int) string {
	class := strings.TrimSpace(string(n.Role) + " " + string(n.Mark))
	// Graphviz reads the escapes in a tooltip twice.
	tooltip := dotText(strings.ReplaceAll(n.Tooltip, `\`, `\\`))
	text := fmt.Sprintf("id=%s, class=%q, label=%s, tooltip=%s", n.ID, class, dotText(n.Lines...), tooltip)
	switch n.Role {
	case Constraint:
		text += fmt.Sprintf(", shape=box, fillcolor=%q, fontsize=%d, height=0.3", boxColour, smallFont)
	case Cluster, Group:
		text += `, shape=box, style="filled,rounded", margin="0.14,0.07"`
	case Origin:
		text += ", shape=diamond"
	case Rest:
		text += `, shape=box, style="filled,rounded,dashed"`
	case Variable: // as the graph's own defaults say
	}
	colours := make([]string, len(n.tints))
	for i, tint := range n.tints {
		colours[i] = tints[tint]
	}
	switch {
	case len(colours) > 2:
		text += fmt.Sprintf(", fillcolor=%q, style=wedged", strings.Join(colours, ":"))
	case len(colours) > 0:
		// Two halves are a gradient with a sharp stop, since wedges would have a line through the label.
		text += fmt.Sprintf(", fillcolor=%q", strings.Join(colours, ";0.5:"))
	}
	switch {
	case !n.cutOff:
	case n.Role == Cluster:
		text += `, style="filled,rounded,dashed"`
	case len(colours) > 2:
		text += `, style="wedged,dashed"`
	default:
		text += `, style="filled,dashed"`
	}
	if n.Mark != "" {
		text += fmt.Sprintf(", color=%q, penwidth=2.5", markColour)
	}
	return text
}

var dotEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

// dotText quotes lines so that Graphviz shows exactly their characters.
func dotText(lines ...string) string {
	escaped := make([]string, len(lines))
	for i, line := range lines {
		escaped[i] = dotEscapes.Replace(visible(line))
	}
	return `"` + strings.Join(escaped, `\n`) + `"`
}

// visible spells out the characters that have no shape, some of which XML forbids,
// and shortens a line that would pass Graphviz's limit on a string.
func visible(line string) string {
	const longest = 400
	var text strings.Builder
	for _, r := range line {
		switch {
		case text.Len() >= longest:
			return text.String() + "…"
		case unicode.IsGraphic(r) || r == '\u200c' || r == '\u200d':
			text.WriteRune(r)
		default:
			fmt.Fprintf(&text, `\u%04x`, r)
		}
	}
	return text.String()
}
