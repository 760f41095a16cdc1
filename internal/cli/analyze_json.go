package cli

import (
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/blocks"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// printJSON streams the document, whose lists name each variable several times and may run to millions.
func (a *analysis) printJSON() error {
	r, out, names := a.Report, a.out, quoteNames(a.model.Model)
	printNames := func(vars []ground.VarID) {
		printList(a.console, vars, func(v ground.VarID) { out.Write(names.text[names.starts[v]:names.starts[v+1]]) })
	}
	out.WriteString("{")
	if a.Stop != nil {
		fmt.Fprintf(out, `"status":%q,`, engine.Unknown)
	}
	ktree := "null"
	if r.KTree != structure.NoKTree {
		ktree = strconv.Itoa(r.KTree)
	}
	fmt.Fprintf(out, `"variables":%d,"constraints":%d,"edges":%d,"components":%d,`, r.Variables, r.Constraints, r.Edges, len(r.Components))
	fmt.Fprintf(out, `"tree":%t,"ktree":%s,"chordal":%t,"conformal":%t,"acyclic":%t,"temporal":%t,`, r.Tree, ktree, r.Chordal, r.Conformal, r.Acyclic, r.Temporal)
	fmt.Fprintf(out, `"width":%d,"jwidth":[%d,%d,%d],"ordering":`, r.Width, r.JWidth[0], r.JWidth[1], r.JWidth[2])
	printNames(r.Ordering())
	bags, edges := r.Decomposition()
	fmt.Fprintf(out, `,"treewidth":{"lower":%d,"upper":%d},"decomposition":{"bags":`, r.Treewidth.Lower, r.Treewidth.Upper)
	printList(a.console, bags, printNames)
	out.WriteString(`,"edges":`)
	printList(a.console, edges, func(edge [2]int) {
		printList(a.console, edge[:], func(bag int) { out.Write(strconv.AppendInt(out.AvailableBuffer(), int64(bag), 10)) })
	})
	fmt.Fprintf(out, `},"cutset":{"lower":%d,"upper":%d,"variables":`, r.Cutset.Lower, r.Cutset.Upper)
	printNames(r.CutsetVars())
	rest := struct {
		Hypertree *boundsJSON `json:"hypertree"`
		Blocks    *blocksJSON `json:"blocks"`
		Plan      []plan.Step `json:"plan"`
		Chained   *boundsJSON `json:"chained_treewidth,omitempty"`
	}{Blocks: newBlocksJSON(a.model.Model, r.Blocks()), Plan: append([]plan.Step{}, a.Steps...)}
	if width, known := r.HypertreeWidth(); known {
		rest.Hypertree = &boundsJSON{width.Lower, width.Upper}
	}
	if width, narrower := r.ChainedTreewidth(); narrower {
		rest.Chained = &boundsJSON{width.Lower, width.Upper}
	}
	object, err := json.Marshal(rest)
	if err == nil {
		fmt.Fprintf(out, "},%s\n", object[1:])
	}
	return err
}

type boundsJSON struct {
	Lower int `json:"lower"`
	Upper int `json:"upper"`
}

type blocksJSON struct {
	Count     int        `json:"count"`
	Largest   int        `json:"largest"`
	By        *string    `json:"by"`
	Linking   []linkJSON `json:"linking"`
	Variables [][]string `json:"variables"`
	Shared    []string   `json:"shared"`
}

type linkJSON struct {
	Label *string `json:"label"`
	File  string  `json:"file"`
	Line  int     `json:"line"`
}

func newBlocksJSON(model *ground.Model, d *blocks.Description) *blocksJSON {
	if d == nil {
		return nil
	}
	names := func(vars []ground.VarID) []string {
		all := make([]string, len(vars))
		for i, v := range vars {
			all[i] = model.VarName(v)
		}
		return all
	}
	orNull := func(text string) *string {
		if text == "" {
			return nil
		}
		return &text
	}
	out := &blocksJSON{Count: len(d.Blocks), Largest: d.Largest, By: orNull(d.By), Shared: names(d.Shared)}
	for _, link := range d.Linking {
		out.Linking = append(out.Linking, linkJSON{orNull(link.Label), model.At(link.Span).File.Name, link.Line})
	}
	for _, block := range d.Blocks {
		out.Variables = append(out.Variables, names(block))
	}
	return out
}

func printList[T any](con *console, items []T, printItem func(T)) {
	con.out.WriteByte('[')
	for i, item := range items {
		if i > 0 {
			con.out.WriteByte(',')
		}
		printItem(item)
	}
	con.out.WriteByte(']')
}

// quotedNames holds each variable's name as JSON, one after another.
type quotedNames struct {
	text   []byte
	starts []int
}

func quoteNames(model *ground.Model) quotedNames {
	names := quotedNames{starts: make([]int, 1, len(model.Vars)+1)}
	for v := range ground.VarID(len(model.Vars)) {
		names.text = append(names.text, wording.Quote(model.VarName(v))...)
		names.starts = append(names.starts, len(names.text))
	}
	return names
}
