package draw_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/graph/graphtest"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/draw"
)

var views = []draw.View{draw.Primal, draw.Hyper, draw.Dual, draw.JoinTree, draw.Temporal}

func picture(t *testing.T, model *ground.Model, options draw.Options) *draw.Picture {
	t.Helper()
	var report *structure.Report
	if !options.View.IsChart() && options.View != draw.Temporal {
		var err error
		if report, err = structure.Analyze(graphtest.Meter(), &model.Problem, structure.Options{Quick: true}); err != nil {
			t.Fatal(err)
		}
	}
	p, err := draw.New(graphtest.Meter(), model, report, options)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

const awkward = `enum E = {"a\"b\\N\\", "<b>&amp;` + "`x`" + `</b>", "Zoë #35; \n\u0007 %% |{}", "\uffff"}
var x[E] in 1..9
for e in E { constraint x[e] <= x[E[1]] + 1 }`

func TestNamesStayTextInSVG(t *testing.T) {
	model := loadtest.Model(t, awkward)
	for _, view := range draw.Views {
		svg, err := picture(t, model, draw.Options{View: view}).SVG(t.Context())
		if errors.Is(err, draw.ErrNoGraphviz) {
			t.Skip(err)
		}
		var text strings.Builder
		for decoder := xml.NewDecoder(bytes.NewReader(svg)); err == nil; {
			var token xml.Token
			token, err = decoder.Token()
			if data, ok := token.(xml.CharData); ok {
				text.Write(data)
			}
		}
		if !errors.Is(err, io.EOF) {
			t.Fatalf("%s: %v", view, err)
		}
		for v := range ground.VarID(3) {
			if !strings.Contains(text.String(), model.VarName(v)) {
				t.Errorf("%s does not show %s:\n%s", view, model.VarName(v), svg)
			}
		}
	}
}

func TestNamesStayTextInMermaid(t *testing.T) {
	model := loadtest.Model(t, awkward)
	var out strings.Builder
	if err := picture(t, model, draw.Options{View: draw.Primal}).WriteMermaid(graphtest.Meter(), &out); err != nil {
		t.Fatal(err)
	}
	nodes := regexp.MustCompile(`(?m)^  v\d\(\["((?:[\pL\d ,\[\]]|#\d+;)*)"\]\)$`).FindAllStringSubmatch(out.String(), -1)
	if len(nodes) != 4 {
		t.Fatalf("%d plain nodes in\n%s", len(nodes), &out)
	}
	for v, node := range nodes[:3] {
		shown := regexp.MustCompile(`#\d+;`).ReplaceAllStringFunc(node[1], func(code string) string {
			number, _ := strconv.Atoi(code[1 : len(code)-1])
			return string(rune(number))
		})
		if want := model.VarName(ground.VarID(v)); shown != want {
			t.Errorf("got %s, want %s", shown, want)
		}
	}
}

func TestEveryViewOfRandomModels(t *testing.T) {
	for seed := range uint64(150) {
		model := loadtest.Model(t, loadtest.RandomSource(seed))
		for _, view := range views {
			whole, part := picture(t, model, draw.Options{View: view}), picture(t, model, draw.Options{View: view, Limit: 2, Focus: 1})
			if drawn(part)+part.OmittedNodes != len(whole.Nodes) || whole.Omission() != "" {
				t.Fatalf("seed %d, %s: %d nodes and %d left out, of %d", seed, view, len(part.Nodes), part.OmittedNodes, len(whole.Nodes))
			}
			for id := range part.Spans() {
				if !strings.Contains(part.DOT(), "[id="+id) {
					t.Fatalf("seed %d, %s: no %s in\n%s", seed, view, id, part.DOT())
				}
			}
			if edges := graphtest.Plain(structure.Hypergraph(&model.Problem)).Edges(); view == draw.Primal && int64(len(whole.Links)) != edges {
				t.Fatalf("seed %d: %d links, want %d", seed, len(whole.Links), edges)
			}
		}
	}
}

// drawn counts the nodes that stand for something in the model.
func drawn(p *draw.Picture) int {
	return len(slices.DeleteFunc(slices.Clone(p.Nodes), func(n draw.Node) bool { return n.Role == draw.Rest }))
}

func TestLimitKeepsWhatIsNear(t *testing.T) {
	model := loadtest.Model(t, "var x[0..99] in 1..3\nfor i in 1..99 { constraint step: x[i-1] != x[i] }")
	p := picture(t, model, draw.Options{View: draw.Primal, Limit: 3, Focus: 50})
	var names []string
	for _, node := range p.Nodes {
		names = append(names, node.Lines...)
	}
	if !slices.Equal(names, []string{"x[49]", "x[50]", "x[51]"}) || len(p.Links) != 2 || p.OmittedNodes != 97 {
		t.Errorf("nodes %v, links %v, %s", names, p.Links, p.Omission())
	}
	if spans := p.Spans(); model.Source.Slice(spans["v50"]) != "x" || !strings.HasPrefix(model.Source.Slice(spans["e0"]), "constraint step") {
		t.Errorf("spans %v", spans)
	}
}

func TestWideConstraintIsABox(t *testing.T) {
	p := picture(t, loadtest.Model(t, "var x[1..10_000] in 1..10_000\nconstraint alldifferent(x)"), draw.Options{View: draw.Primal})
	if len(p.Nodes) != 10_001 || len(p.Links) != 10_000 || p.Omission() != "" {
		t.Errorf("%d nodes, %d links, %s", len(p.Nodes), len(p.Links), p.Omission())
	}
}
