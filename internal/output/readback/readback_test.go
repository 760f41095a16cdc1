package readback

import (
	"fmt"
	"io"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/report"
)

const ward = `
enum Nurse = {ana, "Bø; B", "=cy"}
enum Shift = {off, "007", "-", "2027-01-04"}
var on[Nurse, 0..1] in Shift
var cube[1..2, Nurse, 1..1] in bool
var hours[Nurse] in -9..9_000_000_000_000_000_000
var a, b, c, d in 1..3
var at in real
output hours[n in Nurse] = 7
output rota = on
output plan(nurse, hours) = [(n, 1) for n in Nurse]
`

func wardSolution() ground.Solution {
	s := ground.Solution{Ints: []int64{1, 2, 3, 4, 1, 1, 0, 1, 1, 0, 0, 1, -9, 0, 8_999_999_999_999_999_999, 1, 2, 3, 1, 0}}
	s.Reals = make([]*big.Rat, len(s.Ints))
	s.Reals[len(s.Ints)-1] = big.NewRat(-1, 3)
	return s
}

func save(t *testing.T, model *ground.Model, solution ground.Solution, name string, show ...string) string {
	t.Helper()
	path, document := filepath.Join(t.TempDir(), name), report.New(model, &solution)
	document.Show(show)
	_, err := document.Save(path, func(w io.Writer) error {
		_, err := w.Write(document.AppendLine(nil))
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// read returns the values and the diagnostics as text.
func read(t *testing.T, model *ground.Model, path string, options Options) (values, diagnostics string) {
	t.Helper()
	found, said, err := File(t.Context(), model, path, options)
	if err != nil {
		t.Fatal(err)
	}
	for _, v := range found {
		if v.Real != nil {
			values += fmt.Sprintf("%s=%s ", model.VarName(v.Var), v.Real.RatString())
		} else {
			values += fmt.Sprintf("%s=%d ", model.VarName(v.Var), v.Int)
		}
	}
	for _, d := range said {
		diagnostics += d.Error() + "\n"
	}
	return values, diagnostics
}

func TestWhatIsWrittenIsReadBack(t *testing.T) {
	model, solution := loadtest.Model(t, ward), wardSolution()
	spell := func(declarations ...*ground.Declaration) (text string) {
		for _, d := range declarations {
			for v := d.First; v < d.First+ground.VarID(d.Len); v++ {
				text += fmt.Sprintf("%s=%s ", d.VarName(v), solution.Rat(v).RatString())
			}
		}
		return text
	}
	want := map[string]string{save(t, model, solution, "a.json"): spell(model.Declarations...), save(t, model, solution, "a.xlsx"): spell(model.Declarations...)}
	for _, d := range model.Declarations {
		want[save(t, model, solution, "shown.xlsx", d.Name)] = spell(model.Declarations...)
		if d.Name != "hours" { // which shows the output
			want[save(t, model, solution, d.Name+".csv", d.Name)] = spell(d)
		}
	}
	for path, want := range want {
		if values, said := read(t, model, path, Options{}); values != want || said != "" {
			t.Errorf("%s gives\n%s\nnot\n%s\n%s", path, values, want, said)
		}
	}
}

func TestEditsToAWorkbook(t *testing.T) {
	model := loadtest.Model(t, ward)
	for _, c := range []struct{ tab, cell, text, value, said string }{
		{"rota", "C2", "OFF", "on[ana,1]=1 ", ""},
		{"rota", "B2", "", "on[ana,1]=2 ", ""},
		{"rota", "C3", "of", "", "rota!C3: error[solution-value]: `on[\"Bø; B\",1]` is a member of `Shift`, and \"of\" is not"},
		{"rota", "A2", "zed", "on[\"Bø; B\",0]=3 ", "rota!A2: warning[solution-name]: `on` has no index \"zed\""},
		{"rota", "A3", "ana", "", "rota!B3: error[solution-value]: `on[ana,0]` is given twice"},
		{"Values", "B2", "1.5", "", "Values!B2: error[solution-value]: `a` is an integer"},
		{"Values", "A2", "gone", "on[ana,0]=1 ", "the model has no variable \"gone\""},
	} {
		path := save(t, model, wardSolution(), "plan.xlsx")
		book, err := excelize.OpenFile(path)
		if err != nil || book.SetCellStr(c.tab, c.cell, c.text) != nil || book.Save() != nil {
			t.Fatal("cannot edit the workbook: ", err)
		}
		values, said := read(t, model, path, Options{})
		if !strings.Contains(values, c.value) || c.value == "" && values != "" || !strings.Contains(said, c.said) || c.text == "" && !strings.HasPrefix(values, c.value) {
			t.Errorf("%q in %s!%s gives %s\n%s", c.text, c.tab, c.cell, values, said)
		}
	}
}

func TestFilesWrittenByHand(t *testing.T) {
	model := loadtest.Model(t, "enum P = {ana, bo}\nenum S = {off, late}\nvar on[P, 1..2] in S\nvar n in 1..3\nvar b[1..4] in bool")
	for _, c := range []struct{ name, text, values, said string }{
		{"a.json", `{"b": ["1", 1, "0", true]}`, "b[1]=1 b[2]=1 b[3]=0 b[4]=1 ", ""},
		{"a.json", `{"n": 7, "on[bo, 2]": "late"}`, "on[bo,2]=2 n=7 ", ""},
		{"a.json", `{"on": {"bo": [null, "off"], "cy": []}}`, "on[bo,2]=1 ", `1:30: warning[solution-name]: ` + "`on`" + ` has no index "cy"`},
		{"a.json", `{"on": [["off", "off"]]}`, "on[ana,1]=1 on[ana,2]=1 ", "has 2 indices here and this list has 1"},
		{"a.json", `{"on": [["night", "off"], null], "m": 1}`, "on[ana,2]=1 ", `"night" is not a member`},
		{"a.json", `{"status": "unsat", "methods": []}`, "", "holds no solution"},
		{"a.json", `{"n": 1e999999999}`, "", "is an integer"},
		{"a.json", `{"n": [1]}`, "", "is an integer"},
		{"a.json", `{"on": 1}`, "", "a list is wanted"},
		{"a.json", "{\"n\": 1}\n{\"n\": 2}", "", "goes on after"},
		{"a.json", `{"n": `, "", "ends too soon"},
		{"a.json", `{"n": ` + strings.Repeat("[", 9999), "", "nested too deeply"},
		{"a.csv", "Week 1\n\non;2;1\nbo;late;off\n", "on[bo,1]=1 on[bo,2]=2 ", ""},
		{"a.csv", ",on,1\n,ana,late\n", "on[ana,1]=2 ", ""},
		{"a.csv", "x,y\n1,2\n", "", "holds none of the model's variables"},
	} {
		path := filepath.Join(t.TempDir(), c.name)
		if err := os.WriteFile(path, []byte(c.text), 0o600); err != nil {
			t.Fatal(err)
		}
		if values, said := read(t, model, path, Options{Outdated: true}); values != c.values || !strings.Contains(said, c.said) || c.said == "" && said != "" {
			t.Errorf("%.60s gives %s\n%s", c.text, values, said)
		}
	}
}

func TestAnEditToANearCopyIsNotPassedOverInSilence(t *testing.T) {
	model := loadtest.Model(t, "var x[1..2, 1..2] in 0..9\noutput capped[i in 1..2, j in 1..2] = min(x[i, j], 3)")
	values, said := read(t, model, save(t, model, ground.Solution{Ints: []int64{1, 2, 3, 4}}, "plan.xlsx"), Options{})
	if !strings.HasSuffix(values, "x[2,2]=4 ") || !strings.Contains(said, "capped!C3: warning[solution-name]: this tab is an output") {
		t.Errorf("%s\n%s", values, said)
	}
}
