package report

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
)

const site = `
enum Task = {dig, "=1+1", "<b>roof</b>"}
enum Crew = {"007", "@sum(A1)"}
param days[Task] = [2, 3, 1]
var start[Task] in 0..9
var crew[Task] in Crew
constraint crane: cumulative((start[t], days[t], 2) for t in Task) <= 5
constraint yard: no_overlap((start[t], days[t]) for t in Task where crew[t] == "007")
for t in Task {
  prefer early: start[t] == 0 penalty start[t]
}
def on(d) = date(day("2027-01-04") + d)
output plan(task, start, end, crew, at, share) = [(t, on(start[t]), on(start[t] + days[t]), crew[t], clock(08:30), days[t] / 4.0) for t in Task]
output serial = 1_234_567_890_123_456_789
`

func siteDocument(t *testing.T) *Document {
	model, solution := loadtest.Model(t, site), ground.Solution{Ints: []int64{0, 1, 2, 1, 2, 1}}
	if err := model.Verify(solution); err != nil {
		t.Fatal(err)
	}
	d := New(model, &solution)
	d.Status = engine.Sat
	return d
}

var planRows = [][]string{
	{"task", "start", "end", "crew", "at", "share"},
	{"dig", "2027-01-04", "2027-01-06", "007", "08:30", "0.5"},
	{"=1+1", "2027-01-05", "2027-01-08", "@sum(A1)", "08:30", "0.75"},
	{"<b>roof</b>", "2027-01-06", "2027-01-07", "007", "08:30", "0.25"},
}

func written(t *testing.T, write func(io.Writer) error) *bytes.Buffer {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return &out
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestWorkbookIsFitToSend(t *testing.T) {
	book := must(excelize.OpenReader(written(t, siteDocument(t).WriteWorkbook)))
	if diff := cmp.Diff([]string{"Summary", "plan", "serial", "Broken preferences", "start", "crew"}, book.GetSheetList()); diff != "" {
		t.Errorf("tabs:\n%s", diff)
	}
	if diff := cmp.Diff(planRows, must(book.GetRows("plan"))); diff != "" {
		t.Errorf("the plan as shown:\n%s", diff)
	}
	raw := func(tab, cell string) string {
		return must(book.GetCellValue(tab, cell, excelize.Options{RawCellValue: true}))
	}
	if date, serial, cost := raw("plan", "B2"), raw("serial", "A2"), raw("Broken preferences", "C3"); date != "46391" || serial != "1234567890123456789" || cost != "2" {
		t.Errorf("stored the date as %s, the long number as %s and the cost as %s", date, serial, cost)
	}
	if formula := must(book.GetCellFormula("plan", "A3")); formula != "" {
		t.Errorf("a member became the formula %s", formula)
	}
	if panes := must(book.GetPanes("crew")); !panes.Freeze || panes.XSplit != 1 || panes.YSplit != 1 {
		t.Errorf("the headings are not frozen: %+v", panes)
	}
	if !slices.ContainsFunc(book.GetDefinedName(), func(name excelize.DefinedName) bool { return name.RefersTo == "'crew'!$A:$A,'crew'!$1:$1" }) {
		t.Errorf("the labels and headings are not on each printed page: %v", book.GetDefinedName())
	}
	fill := func(tab, cell string) string {
		return strings.Join(must(book.GetStyle(must(book.GetCellStyle(tab, cell)))).Fill.Color, "")
	}
	if fill("plan", "D2") == fill("plan", "D3") || fill("plan", "D2") != fill("crew", "B4") {
		t.Error("a member does not have one colour of its own")
	}
	if width := must(book.GetColWidth("plan", "A")); width < float64(len("<b>roof</b>")) {
		t.Errorf("the first column is %g wide", width)
	}
}

func TestTabNamesAreOnesThatExcelTakes(t *testing.T) {
	long := strings.Repeat("long", 10)
	model := loadtest.Model(t, "var summary[1..1], history[1..1], x[1..1], X[1..1], "+long+"a[1..1], "+long+"b[1..1] in 0..1")
	book := must(excelize.OpenReader(written(t, New(model, &ground.Solution{Ints: make([]int64, 6)}).WriteWorkbook)))
	want := []string{"Summary", "summary (2)", "history (2)", "x", "X (2)", long[:31], long[:27] + " (2)"}
	if diff := cmp.Diff(want, book.GetSheetList()); diff != "" {
		t.Error(diff)
	}
}

func TestLibreOfficeShowsWhatWasWritten(t *testing.T) {
	if _, err := exec.LookPath("soffice"); err != nil {
		t.Skip("needs LibreOffice")
	}
	folder := t.TempDir()
	must(siteDocument(t).Save(filepath.Join(folder, "site.xlsx"), nil))
	const everyTabAsShown = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,true,false,false,-1"
	convert := exec.Command("soffice", "-env:UserInstallation=file://"+filepath.ToSlash(folder)+"/profile", "--headless", "--convert-to", everyTabAsShown, "site.xlsx")
	convert.Dir = folder
	must(convert.Output())
	rows := must(csv.NewReader(bytes.NewReader(must(os.ReadFile(filepath.Join(folder, "site-plan.csv"))))).ReadAll())
	if diff := cmp.Diff(planRows, rows); diff != "" {
		t.Error(diff)
	}
}

func TestCSVRunsNoFormula(t *testing.T) {
	d := siteDocument(t)
	d.Show([]string{"crew"})
	if got, want := written(t, d.WriteCSV).String(), "Task,crew\ndig,007\n'=1+1,'@sum(A1)\n<b>roof</b>,007\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestPageStandsAlone(t *testing.T) {
	d := siteDocument(t)
	page, fragment := written(t, d.WritePage).String(), written(t, d.WriteFragment).String()
	if outside := regexp.MustCompile(`https?:|<script|<b>roof|src=|@import|url\(|ZgotmplZ|data-file`).FindString(page); outside != "" {
		t.Errorf("the page has %q", outside)
	}
	if inline := regexp.MustCompile(`<style|style=|<script|<b>roof`).FindString(fragment); inline != "" {
		t.Errorf("the fragment has %q", inline)
	}
	for _, want := range []string{
		"Gantt chart of plan", "Gantt chart of crane", "Gantt chart of yard", "load, at most 4 of 5", "&lt;b&gt;roof&lt;/b&gt;",
		`data-file="model.csp" data-line="10"`, `x="25.000%" y="2" width="75.000%"`,
	} {
		if !strings.Contains(fragment, want) {
			t.Errorf("the fragment lacks %q", want)
		}
	}
}

func TestResourceChartsLeaveOutAbsentTasks(t *testing.T) {
	charts, _ := siteDocument(t).resourceCharts()
	lanes := func(g *gantt) (texts [][]string) {
		for _, lane := range g.Rows[0].Lanes {
			texts = append(texts, nil)
			for _, b := range lane {
				texts[len(texts)-1] = append(texts[len(texts)-1], b.Text)
			}
		}
		return texts
	}
	if diff := cmp.Diff([][][]string{{{"dig", "<b>roof</b>"}, {"=1+1"}}, {{"dig", "<b>roof</b>"}}}, [][][]string{lanes(charts[0]), lanes(charts[1])}); diff != "" {
		t.Error(diff)
	}
	if want := []loadStep{{0, 2}, {1, 4}, {2, 4}, {3, 2}, {4, 0}}; !slices.Equal(charts[0].Rows[0].Load.steps, want) {
		t.Errorf("the load is %v", charts[0].Rows[0].Load.steps)
	}
}

func TestAFragmentHasALargeTableAsDataAndAPageHasItWhole(t *testing.T) {
	const rows, columns = 70, 60
	model := loadtest.Model(t, fmt.Sprintf("enum Shift = {early, \"</template>\"}\nvar on[1..%d, 1..%d] in Shift", rows, columns))
	solution := ground.Solution{Ints: make([]int64, rows*columns)}
	for i := range solution.Ints {
		solution.Ints[i] = int64(1 + i*i%7%2)
	}
	d := New(model, &solution)
	fragment := written(t, d.WriteFragment).String()
	_, data, _ := strings.Cut(fragment, "<template>")
	data, _, _ = strings.Cut(data, "</template>")
	var sent virtualTable
	if err := json.Unmarshal([]byte(data), &sent); err != nil {
		t.Fatal(err)
	}
	var got [][]string
	for row := range slices.Chunk(sent.Cells, sent.Columns) {
		var texts []string
		for _, cell := range row {
			texts = append(texts, sent.Texts[cell])
		}
		got = append(got, texts)
	}
	if diff := cmp.Diff(must(csv.NewReader(written(t, d.WriteCSV)).ReadAll()), got); diff != "" || strings.Contains(fragment, "<td") {
		t.Errorf("the fragment has cells, or data unlike the CSV:\n%s", diff)
	}
	// Once for the screen, and once in bands for paper.
	if page := written(t, d.WritePage).String(); strings.Count(page, "<td") != 2*rows*columns || strings.Contains(page, "<template") {
		t.Errorf("the page has %d cells", strings.Count(page, "<td"))
	}
}

func TestWhatAPageLeavesOutIsSaid(t *testing.T) {
	const length = mostVirtualColumns + 1
	model := loadtest.Model(t, fmt.Sprintf(`var x[1..1, 1..%d] in 0..9
constraint cumulative((x[1, i], 1, 1) for i in 1..%d) <= 9999
for i in 1..502 { prefer late: x[1, i] > 0 }`, length, mostBars+1))
	fragment := written(t, New(model, &ground.Solution{Ints: make([]int64, length)}).WriteFragment).String()
	for _, want := range []string{"the first 19,999 of 20,001 columns", "The charts leave out 1 resource", "502 times, costing 502 in all", "and 2 more"} {
		if !strings.Contains(fragment, want) {
			t.Errorf("the fragment lacks %q", want)
		}
	}
}

func TestAGridOfDatesIsACalendar(t *testing.T) {
	model := loadtest.Model(t, `enum Day = {"2027-12-31", "2028-01-01"}`+"\nvar on[1..1, Day] in bool")
	page := written(t, New(model, &ground.Solution{Ints: []int64{0, 1}}).WritePage).String()
	const want = "<th scope=\"col\">on\n2027–2028</th><th scope=\"col\">Fri\n31 Dec</th><th scope=\"col\" class=\"weekend\">Sat\n1 Jan</th>"
	if !strings.Contains(page, want) {
		t.Errorf("the page lacks %s", want)
	}
}
