package draw

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// WritePrimalGr writes the whole primal graph in the PACE format for graphs. Variables are numbered from 1 as declared.
func WritePrimalGr(m *work.Meter, w io.Writer, p *ground.Problem) error {
	g, err := structure.Hypergraph(p).Primal(m)
	if err != nil {
		return err
	}
	fmt.Fprintf(w, "p tw %d %d\n", g.Len(), g.Edges())
	out, walker := numberLines{w: w}, g.Walker(m)
	for v := range int32(g.Len()) {
		for _, u := range slices.Sorted(slices.Values(walker.Neighbours(v))) {
			if u > v {
				out.write("", int(v), int(u))
			}
		}
		if !m.Spend(int64(5 * g.Degree(v))) {
			break
		}
	}
	return m.Err()
}

// WriteGr writes a picture's nodes and links in the PACE format for graphs, with a comment that names each node.
func (p *Picture) WriteGr(m *work.Meter, w io.Writer) error {
	links := slices.DeleteFunc(slices.Clone(p.Links), func(l Link) bool { return l.From == l.To })
	fmt.Fprintf(w, "p tw %d %d\n", len(p.Nodes), len(links))
	for i := 0; i < len(p.Nodes) && m.Spend(50); i++ {
		fmt.Fprintf(w, "c %d %s\n", i+1, visible(strings.Join(p.Nodes[i].Lines, "; ")))
	}
	out := numberLines{w: w}
	for i := 0; i < len(links) && m.Spend(10); i++ {
		out.write("", links[i].From, links[i].To)
	}
	return m.Err()
}

// WriteTd writes the tree decomposition of the primal graph in the PACE format, numbered as by WritePrimalGr.
func WriteTd(m *work.Meter, w io.Writer, r *structure.Report) error {
	bags, edges := r.Decomposition()
	fmt.Fprintf(w, "s td %d %d %d\n", len(bags), min(r.Treewidth.Upper+1, r.Variables), r.Variables)
	out := numberLines{w: w}
	var numbers []int
	for i := 0; i < len(bags) && m.Spend(int64(5*len(bags[i]))); i++ {
		numbers = append(numbers[:0], i)
		for _, v := range bags[i] {
			numbers = append(numbers, int(v))
		}
		out.write("b ", numbers...)
	}
	for i := 0; i < len(edges) && m.Spend(10); i++ {
		out.write("", edges[i][:]...)
	}
	return m.Err()
}

// numberLines writes lines of indices, counted from 1. A failure to write is for the writer to keep.
type numberLines struct {
	w    io.Writer
	line []byte
}

func (n *numberLines) write(prefix string, indices ...int) {
	n.line = append(n.line[:0], prefix...)
	for _, i := range indices {
		n.line = append(strconv.AppendInt(n.line, int64(i)+1, 10), ' ')
	}
	n.line[len(n.line)-1] = '\n'
	_, _ = n.w.Write(n.line)
}
