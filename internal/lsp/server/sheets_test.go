package server

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func (e *editor) saveWorkbook(name string) {
	book := excelize.NewFile()
	_ = book.SetSheetName("Sheet1", "Staff")
	_, _ = book.NewSheet("Leave days")
	for cell, row := range map[string][]any{"A1": {"Made-up staff"}, "A3": {"Name", "Hours", "Team"}, "A4": {"Ana", 40, "red"}, "A5": {"Bo", nil, "red"}} {
		_ = book.SetSheetRow("Staff", cell, &row)
	}
	if err := book.SaveAs(filepath.Join(e.folder, name)); err != nil {
		e.t.Fatal(err)
	}
}

func TestSheetsAreCompleted(t *testing.T) {
	e := start(t)
	e.saveWorkbook("ward.xlsx")
	e.save("legs.csv", "from,to\n1,2\n")
	for typed, want := range map[string]string{
		`param p = sheet("w‸`:                                       `ward.xlsx`,
		`param p = sheet("ward.xlsx", "‸")`:                         `"Staff" "Leave days"`,
		`param p = sheet("ward.xlsx", ‸`:                            `"Staff" "Leave days"`,
		`enum E = sheet("ward.xlsx", "staff", "N‸`:                  `"Name" "Hours" "Team"`,
		`param p = sheet("ward.xlsx", "Staff", "Name", ‸)`:          `"Hours" "Team" key: blank:`,
		`param p = sheet("ward.xlsx", "Staff", "Name", key: "‸")`:   `"Name" "Hours" "Team"`,
		`param p = sheet("ward.xlsx", "Staff", key: "Name", ‸)`:     `blank:`,
		"param f = \"legs.csv\"\nparam p = csv(f, \"‸\")":           `"from" "to"`,
		"enum E = {off}\nparam p = csv(\"legs.csv\", blank: \"‸\")": `"off"`,
		`param p = sheet("none.xlsx", "‸")`:                         ``,
	} {
		_, items := e.complete(typed)
		var labels []string
		for _, item := range items {
			labels = append(labels, item.Label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("%s: got %s, want %s", typed, got, want)
		}
	}
}

func TestSheetsAreDescribed(t *testing.T) {
	e := start(t)
	e.saveWorkbook("ward.xlsx")
	b := e.open("enum Nurse = sheet(\"ward.xlsx\", \"Staff\", \"Name\")\nparam hours[Nurse] = sheet(\"ward.xlsx\", \"Staff\", \"Hours\")\n")
	found := b.diagnosed("ambiguous-cell")[0]
	expectAll(t, found.Message, "ward.xlsx:Staff!B5", "blank: 0")
	expectAll(t, b.slice(found.Range), `"Hours"`)
	expectAll(t, b.hover("= she‸et(\"ward.xlsx\", \"Staff\", \"Name"), "sheet(file, tab, headings...)", "workbook")

	b.replace(`"Hours"`, `"Hours", blank: 0`)
	var help struct {
		Signatures      []struct{ Label string }
		ActiveParameter int
	}
	b.must("textDocument/signatureHelp", b.at("blank: ‸0"), &help)
	expectEqual(t, help.Signatures[0].Label, "sheet(file, tab, headings..., key: heading, blank: value)")
	expectEqual(t, help.ActiveParameter, 4)
	expectAll(t, b.hover("param ho‸urs"), "[40, 0]")
}
