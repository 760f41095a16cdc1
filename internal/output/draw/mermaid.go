package draw

import (
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/cspc-lang/cspc/internal/util/work"
)

var mermaidShapes = map[Role]string{Variable: "([%s])", Constraint: "[%s]", Cluster: "(%s)", Origin: "{%s}", Group: "(%s)", Rest: "{{%s}}"}

// WriteMermaid writes the picture as a Mermaid flowchart, until m stops.
func (p *Picture) WriteMermaid(m *work.Meter, w io.Writer) error {
	direction, arrow := "LR", "---"
	if p.View == JoinTree {
		direction = "TB"
	}
	if p.View == Temporal {
		arrow = "-->"
	}
	fmt.Fprintf(w, "flowchart %s\n", direction)
	for _, line := range p.Caption {
		fmt.Fprintf(w, "  %%%% %s\n", line)
	}
	nodes := func(indent string, list []int) {
		for _, i := range list {
			if node := &p.Nodes[i]; m.Spend(100) {
				fmt.Fprintf(w, "%s%s"+mermaidShapes[node.Role]+"\n", indent, node.ID, mermaidText(node.Lines...))
			}
		}
	}
	framed, loose := p.frames()
	for i, list := range framed {
		fmt.Fprintf(w, "  subgraph component%d [%q]\n", i, p.frameTitle(list))
		nodes("    ", list)
		fmt.Fprint(w, "  end\n")
	}
	nodes("  ", loose)
	for i, link := range p.Links {
		if !m.Spend(100) {
			return m.Err()
		}
		label := ""
		if link.Label != "" {
			label = "|" + mermaidText(link.Label) + "|"
		}
		fmt.Fprintf(w, "  %s %s%s %s\n", p.Nodes[link.From].ID, arrow, label, p.Nodes[link.To].ID)
		if link.Mark != "" {
			fmt.Fprintf(w, "  linkStyle %d stroke:%s,stroke-width:3px\n", i, markColour)
		}
	}
	p.writeMermaidClasses(w)
	return m.Err()
}

// writeMermaidClasses styles the marked nodes. A node has one fill here, that of the first cluster that holds it.
func (p *Picture) writeMermaidClasses(w io.Writer) {
	var tinted [len(tints)][]string
	var cutOff []string
	marked := map[Mark][]string{}
	for _, node := range p.Nodes {
		if node.cutOff {
			cutOff = append(cutOff, node.ID)
		}
		if len(node.tints) > 0 {
			tinted[node.tints[0]] = append(tinted[node.tints[0]], node.ID)
		}
		if node.Mark != "" {
			marked[node.Mark] = append(marked[node.Mark], node.ID)
		}
	}
	class := func(name, style string, ids []string) {
		if len(ids) > 0 {
			fmt.Fprintf(w, "  classDef %s %s\n  class %s %[1]s\n", name, style, strings.Join(ids, ","))
		}
	}
	for i, ids := range tinted {
		class(fmt.Sprint("cluster", i+1), "fill:"+tints[i]+",color:"+inkColour, ids)
	}
	class("cutoff", "stroke-dasharray:4 3", cutOff)
	for _, mark := range []Mark{InCutset, InCycle} {
		class(string(mark), "stroke:"+markColour+",stroke-width:3px", marked[mark])
	}
}

// mermaidText quotes lines, with a character code for whatever Mermaid, Markdown or HTML might act on.
func mermaidText(lines ...string) string {
	var text strings.Builder
	for i, line := range lines {
		if i > 0 {
			text.WriteString("<br>")
		}
		for _, r := range visible(line) {
			if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(" ,.=-[]≤≥", r) {
				text.WriteRune(r)
			} else {
				fmt.Fprintf(&text, "#%d;", r)
			}
		}
	}
	return `"` + text.String() + `"`
}
