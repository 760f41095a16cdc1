package server

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/lsp/assist"
)

const roster = `# Hours between the briefing
# and leaving.
param rest = 2
enum Nurse = {ana, bo, "Zoë Ng"}
domain Shift = 1..3
table compatible = {
  (ana, bo), (bo, _),
  ("Zoë Ng", ana),
}

var on[Shift] in Nurse # Who works each shift.
var brief, leave in 0..24
def later(a, b) = a + rest <= b

for s in 1..2 {
  constraint handover: (on[s], on[s + 1]) in compatible
}
constraint alldifferent(on)
constraint later(brief, leave)

minimize leave
expect treewidth <= 2
`

// halfTyped is the same model with three statements broken off.
var halfTyped = strings.NewReplacer("0..24", "0..", "minimize leave", "constraint (leave + \nvar ").Replace(roster)

func TestDefinitionReferencesAndHighlights(t *testing.T) {
	for _, text := range []string{roster, halfTyped} {
		b := start(t).open(text)
		lines := func(method string, params object) (found []string) {
			var locations []struct {
				Range extent
				Kind  int
			}
			b.must("textDocument/"+method, params, &locations)
			for _, at := range locations {
				found = append(found, fmt.Sprint(at.Range.Start.Line+1, " ", b.slice(at.Range), strings.Repeat("=", at.Kind/3)))
			}
			return found
		}
		expectEqual(t, lines("definition", b.at("on[s‸ + 1]")), []string{"15 s"})
		expectEqual(t, lines("definition", b.at(`("Zo‸ë`)), []string{`4 "Zoë Ng"`})
		expectEqual(t, lines("definition", b.at("all‸different")), nil)
		expectEqual(t, lines("references", b.at("var ‸on", "context", object{})), []string{"16 on", "16 on", "18 on"})
		expectEqual(t, lines("documentHighlight", b.at("(brief, ‸leave")), []string{"12 leave=", "19 leave", "21 leave"})
	}
}

func TestSymbols(t *testing.T) {
	type symbol struct {
		Name     string
		Children []symbol
	}
	var symbols []symbol
	b := start(t).open(roster + "var \nparam")
	b.must("textDocument/documentSymbol", b.about(), &symbols)
	expectEqual(t, fmt.Sprint(symbols), `[{rest []} {Nurse [{ana []} {bo []} {"Zoë Ng" []}]} {Shift []} {compatible []} `+
		`{on []} {brief []} {leave []} {later []} {handover []} {minimize []}]`)
}

func TestFolds(t *testing.T) {
	var folds []struct {
		StartLine, EndLine int
		Kind               string
	}
	b := start(t).open(roster)
	b.must("textDocument/foldingRange", b.about(), &folds)
	expectEqual(t, fmt.Sprint(folds), "[{0 1 comment} {5 7 } {14 15 }]")
}

// tokens returns each semantic token's text and type.
func (b *buffer) tokens() string {
	var tokens struct{ Data []int }
	b.must("textDocument/semanticTokens/full", b.about(), &tokens)
	var decoded []string
	var at position
	for data := tokens.Data; len(data) > 0; data = data[5:] {
		if data[0] > 0 {
			at = position{at.Line + data[0], 0}
		}
		at.Character += data[1]
		text := b.slice(extent{at, position{at.Line, at.Character + data[2]}})
		decoded = append(decoded, fmt.Sprintf("%s:%s%d", text, assist.Legend.TokenTypes[data[3]], data[4]))
	}
	return strings.Join(decoded, " ")
}

func TestSemanticTokens(t *testing.T) {
	const text = "param n = 2 # 🙂\r\n\r\nenum E = {\"🙂\", a}\nvar sum in E constraint c: sum(i for i in 1..n) + "
	expectEqual(t, start(t).open(text).tokens(), `param:keyword0 n:variable3 2:number0 # 🙂:comment0 enum:keyword0 E:enum1 "🙂":enumMember1 `+
		`a:enumMember1 var:keyword0 sum:variable1 in:keyword0 E:enum0 constraint:keyword0 c:label0 sum:function4 i:parameter0 for:keyword0 `+
		`i:parameter1 in:keyword0 1:number0 n:variable2`)
	expectAll(t, start(t, companion).open(text).tokens(), "n:variable3", "!keyword")
}

func TestDataFilesAreLinks(t *testing.T) {
	var links []struct{ Target string }
	b := start(t).open("data \"week.json\"\ntable t = csv(\"in/legs.csv\", \"from\")")
	b.must("textDocument/documentLink", b.about(), &links)
	folder := strings.TrimSuffix(b.uri, "model.csp")
	expectEqual(t, links, []struct{ Target string }{{folder + "week.json"}, {folder + "in/legs.csv"}})
}
