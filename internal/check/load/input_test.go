package load_test

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"github.com/cspc-lang/cspc/internal/ground/groundtest"
)

var clean = archive{
	"model.csp": `# Café rota
data "week.json"
enum Nurse = csv("staff.csv", "prénom")
table can = csv("staff.csv", "prénom", "shift")
param rate[Nurse] = csv("staff.csv", "rate")
param budget
param congé
var on[1..3] in Nurse
for s in 1..3 {
  constraint (on[s], s) in can or on[s] == "Zoë Ng"
}
constraint on[2] != congé and 100 * sum(rate[n] for n in on) <= budget
`,
	"week.json": `{
  "budget": 1000,
  "congé": "Zoë Ng"
}
`,
	"staff.csv": "prénom,shift,rate\nana,1,3\nZoë Ng,3,4.5\nbo,2,2\n",
}

// outcome is all that a change of form must leave alone.
func outcome(t *testing.T, files archive) string {
	t.Helper()
	result := files.load(t, "model.csp")
	if result.Model == nil || len(result.UnusedKeys) > 0 {
		t.Fatalf("got %v %v", result.Diagnostics, result.UnusedKeys)
	}
	return fmt.Sprint(result.Model.Declarations[0].Enum.Members, groundtest.Solutions(&result.Model.Problem))
}

func changed(name, content string) archive {
	files := maps.Clone(clean)
	files[name] = content
	return files
}

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

func encoded(as encoding.Encoding) func(string) string {
	return func(text string) string {
		saved, _ := as.NewEncoder().String(text)
		return saved
	}
}

const cleanOutcome = "[ana Zoë Ng bo] [[1 3 2]]"

func TestFormsOfText(t *testing.T) {
	forms := map[string]func(string) string{
		"clean":                 replacing(),
		"byte-order mark":       encoded(unicode.UTF8BOM),
		"UTF-16LE":              encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE":              encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16 without a mark": encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"Windows-1252":          encoded(charmap.Windows1252),
		"CRLF":                  replacing("\n", "\r\n"),
		"CR":                    replacing("\n", "\r"),
		"no last newline":       strings.TrimSpace,
		"non-breaking spaces":   replacing(" ", "\u00a0"),
		"decomposed accents":    norm.NFD.String,
	}
	for form, save := range forms {
		for name, content := range clean {
			t.Run(form+"/"+name, func(t *testing.T) {
				if got := outcome(t, changed(name, save(content))); got != cleanOutcome {
					t.Errorf("got %s", got)
				}
			})
		}
	}
}

func TestFormsOfData(t *testing.T) {
	rows := clean["staff.csv"]
	for form, files := range map[string]archive{
		"1000.0":         changed("week.json", replacing("1000", "1000.0")(clean["week.json"])),
		"1e3":            changed("week.json", replacing("1000", "1e3")(clean["week.json"])),
		"escapes":        changed("week.json", replacing("ë", `\u00eb`, "é", `e\u0301`)(clean["week.json"])),
		"semicolons":     changed("staff.csv", replacing(",", ";")(rows)),
		"tabs":           changed("staff.csv", replacing(",", "\t")(rows)),
		"quotes":         changed("staff.csv", `"`+strings.TrimSuffix(replacing(",", `","`, "\n", "\"\n\"")(rows), `"`)),
		"title":          changed("staff.csv", "Staff, week 12\n\n"+rows),
		"padded title":   changed("staff.csv", "Staff,,\n,,\n"+rows),
		"blank rows":     changed("staff.csv", replacing("\n", "\n\n,,\n")(rows)),
		"spare columns":  changed("staff.csv", "rate,note,prénom,,shift\n3,\"a, b\",ana,,1\n4.5,,Zoë Ng,,3\n2,\"two\nlines\",bo,,2\n"),
		"headings":       changed("staff.csv", replacing("prénom,shift", " PRÉNOM , Shift ")(rows)),
		"3.0":            changed("staff.csv", replacing(",3,", ",3.0,", ",1,", ",1.00,")(rows)),
		"3,0":            changed("staff.csv", replacing(",3,", ";3,0;", ",", ";", ".", ",")(rows)),
		"3,0 in quotes":  changed("staff.csv", replacing(",3,", `,"3,0",`, "4.5", `"4,5"`)(rows)),
		"padded cells":   changed("staff.csv", replacing(",", " , ")(rows)),
		"separator line": changed("staff.csv", "sep=;\n"+replacing(",", ";")(rows)),
	} {
		t.Run(form, func(t *testing.T) {
			if got := outcome(t, files); got != cleanOutcome {
				t.Errorf("got %s", got)
			}
		})
	}
}

func TestAmbiguousInputIsRefused(t *testing.T) {
	for _, test := range []struct{ name, old, new, want string }{
		{"staff.csv", "4.5", `"1,234"`, "staff.csv:3:10: error[ambiguous-cell]: `1,234` is ambiguous"},
		{"staff.csv", "4.5", "1,234", "staff.csv:3:12: error[ambiguous-cell]: this row has 4 cells"},
		{"staff.csv", "bo,2", "bo,", "staff.csv:4:4: error[ambiguous-cell]: the cell in column \"shift\" is empty"},
		{"staff.csv", "bo,2", "bo,two", "staff.csv:4:4: error[type-mismatch]: expected a number, but this cell holds \"two\""},
		{"week.json", "1000", `"1000"`, "week.json:2:13: error[type-mismatch]: expected a number, found the string \"1000\""},
		{"week.json", "1000,", `1000, "budget": 9,`, "week.json:2:19: error[repeated-key]"},
		{"week.json", "Zoë Ng", "Zoe Ng", "week.json:3:12: error[unknown-member]: \"Zoe Ng\" is not a member of `Nurse`"},
		{"model.csp", `"Zoë Ng"`, "“Zoë Ng”", "model.csp:10:44: error[wrong-symbol]"},
	} {
		got := changed(test.name, replacing(test.old, test.new)(clean[test.name])).load(t, "model.csp").Diagnostics
		if len(got) != 1 || !strings.HasPrefix(got[0].Error(), test.want) {
			t.Errorf("with %s: got %v, want %s", test.new, got, test.want)
		}
	}
}

// A long column of plain integers is read another way, and may still spell members.
func TestLongCSVOfNumberedMembers(t *testing.T) {
	files := archive{"t.csv": "room,day\n" + strings.Repeat("101,1\n102,2\n", 6000), "model.csp": `
enum Room = csv("t.csv", "room")
table open = csv("t.csv", "room", "day")
var r in Room
var d in 1..3
constraint (r, d) in open and r in csv("t.csv", "room")`}
	if got := outcome(t, files); got != "[101 102] [[1 1] [2 2]]" {
		t.Errorf("got %s", got)
	}
}
