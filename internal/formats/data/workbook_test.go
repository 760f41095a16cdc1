package data

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A styled is a number with a format: a code, or the number of a built-in one.
type styled struct {
	number float64
	format any
}

// workbook writes rows to the tab Staff with excelize, and lets change have its way before saving.
func workbook(t testing.TB, rows [][]any, change func(*excelize.File) error) string {
	t.Helper()
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	book := excelize.NewFile()
	must(book.SetSheetName("Sheet1", "Staff"))
	for r, row := range rows {
		for c, content := range row {
			name, _ := excelize.CoordinatesToCellName(c+1, r+1)
			if cell, ok := content.(styled); ok {
				var style excelize.Style
				if code, custom := cell.format.(string); custom {
					style.CustomNumFmt = &code
				} else {
					style.NumFmt = cell.format.(int)
				}
				id, err := book.NewStyle(&style)
				must(err)
				must(book.SetCellStyle("Staff", name, name, id))
				content = cell.number
			}
			must(book.SetCellValue("Staff", name, content))
		}
	}
	if change != nil {
		must(change(book))
	}
	content, err := book.WriteToBuffer()
	must(err)
	return content.String()
}

func readStaff(content string, q Query) string {
	table, errs := readTable("w.xlsx", content, "Staff", q)
	if len(errs) > 0 {
		return errs[0].Error()
	}
	return show(table.Rows)
}

func TestWorkbookCells(t *testing.T) {
	cases := []struct {
		cell any
		want string
	}{
		{0.30000000000000004, "0.3"},
		{5.551115123125783e-17, "0"},
		{1.234, "1.234"},
		{1234567890123456789, "1234567890123456789"},
		{true, "true"},
		{" Zoë\u00a0Ng ", `"Zoë Ng"`},
		{styled{46391, 14}, `"2027-01-04"`},
		{styled{46391.75, `[$-809]dd\ mmm\ yyyy;@`}, `"2027-01-04"`},
		{styled{46391.75, 22}, `"2027-01-04 18:00"`},
		{styled{1, "yyyy-mm-dd"}, `"1900-01-01"`},
		{styled{0.354166666666667, 20}, `"08:30"`},
		{styled{0.854166666666666, "h:mm AM/PM"}, `"20:30"`},
		{styled{1, "hh:mm"}, `"24:00"`},
		{styled{1.5625, "[h]:mm"}, `"37:30"`},
		{styled{0.5, "hh:mm:ss.00"}, `"12:00"`},
		{styled{22.5, "USD 0.00"}, "22.5"},
		{styled{22.1, `[$£-809]#,##0.00;[Red]\-[$£-809]#,##0.00`}, "22.1"},
		{styled{0.15, 9}, "0.15"},
		{styled{3, `0 "days"`}, "3"},
		{styled{3, `General\ "hrs"`}, "3"},
		{styled{1500, "0.00E+00"}, "1500"},
	}
	rows, want := [][]any{{"a"}}, []string(nil)
	for _, c := range cases {
		rows, want = append(rows, []any{c.cell}), append(want, "["+c.want+"]")
	}
	if got := readStaff(workbook(t, rows, nil), Query{Headings: []string{"a"}}); got != "["+strings.Join(want, " ")+"]" {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	from1904 := workbook(t, [][]any{{"a"}, {styled{46391 - 1462, 14}}, {styled{0.5, 20}}}, func(f *excelize.File) error {
		return f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(true)})
	})
	if got := readStaff(from1904, Query{}); got != `[["2027-01-04"] ["12:00"]]` {
		t.Errorf("counting from 1904: got %s", got)
	}
}

func TestAPointInTextMaySeparateThousands(t *testing.T) {
	if got := readStaff(workbook(t, [][]any{{"a"}, {40}, {"1.200"}}, nil), Query{}); !strings.Contains(got, "Staff!A3: error[ambiguous-cell]") {
		t.Errorf("got %s", got)
	}
}

func TestMergedCells(t *testing.T) {
	content := workbook(t, [][]any{
		{nil, "Made-up staff"},
		{},
		{nil, "Name", "Week 1", nil, "Week 2", nil, "Team"},
		{nil, nil, "Mon", "Tue", "Mon", "Wed"},
		{nil, "Ana", 1, 2, 3, 4, "red"},
		{nil, "Bo", 5, nil, 7, 8},
	}, func(f *excelize.File) (err error) {
		for _, merge := range []string{"B1:G1", "B3:B4", "C3:D3", "E3:F3", "G3:G4", "G5:G6", "C6:D6"} {
			from, to, _ := strings.Cut(merge, ":")
			if err = f.MergeCell("Staff", from, to); err != nil {
				break
			}
		}
		return err
	})
	for headings, want := range map[string]string{
		"":                    `[["Ana" 1 2 3 4 "red"] ["Bo" 5 5 7 8 "red"]]`,
		"Name":                `[["Ana"] ["Bo"]]`,
		"Name,Wed,Week 2 Mon": `[["Ana" 4 3] ["Bo" 8 7]]`,
		"Mon":                 `w.xlsx:Staff!E4: error[csv-column]: more than one column is headed "Mon"`,
	} {
		if got := readStaff(content, Query{Headings: strings.FieldsFunc(headings, func(r rune) bool { return r == ',' })}); got != want {
			t.Errorf("%s: got %s", headings, got)
		}
	}
}

func archive(t testing.TB, parts ...string) string {
	var content bytes.Buffer
	w := zip.NewWriter(&content)
	for i := 0; i < len(parts); i += 2 {
		part, _ := w.Create(parts[i])
		_, _ = part.Write([]byte(parts[i+1]))
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return content.String()
}

// withTab returns the least workbook whose tab Staff has some XML.
func withTab(t testing.TB, tab string) string {
	return archive(t,
		"_rels/.rels", `<Relationships><Relationship Type="x/officeDocument" Target="/xl/workbook.xml"/></Relationships>`,
		"xl/_rels/workbook.xml.rels", `<Relationships><Relationship Id="a" Type="x/worksheet" Target="tab.xml"/></Relationships>`,
		"xl/workbook.xml", `<workbook xmlns:r="r"><sheets><sheet name="Staff" r:id="a"/></sheets></workbook>`,
		"xl/tab.xml", tab)
}

func withCell(t testing.TB, cell string) string {
	return withTab(t, `<worksheet><sheetData><row r="6"><c r="C6" t="inlineStr"><is><t>a</t></is></c></row><row><c/><c/>`+cell+`</row></sheetData></worksheet>`)
}

func TestStoredCellsAndFaultyWorkbooks(t *testing.T) {
	var bomb bytes.Buffer
	w := zip.NewWriter(&bomb)
	_, _ = w.CreateRaw(&zip.FileHeader{Name: "xl/tab.xml", Method: zip.Deflate, UncompressedSize64: 1 << 40})
	_ = w.Close()
	var sparse strings.Builder
	for row := 1; row < 1000; row++ {
		fmt.Fprintf(&sparse, `<c r="XFD%d"><v>1</v></c>`, row)
	}
	const compound = "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
	for _, c := range [][2]string{
		{withCell(t, `<c><f>100.1-100</f><v>9.9999999999994316E-2</v></c>`), "[[0.1]]"},
		{withCell(t, `<c t="str"><f>A1</f><v>x &amp; y</v></c>`), `[["x & y"]]`},
		{withCell(t, `<c t="str"><f>""</f><v></v></c>`), "[]"},
		{withCell(t, `<c t="d"><v>2027-01-04T00:00:00Z</v></c>`), `[["2027-01-04"]]`},
		{withCell(t, `<c t="inlineStr"><is><r><t>a</t></r><r><t>_x0062_</t></r><rPh><t>no</t></rPh></is></c>`), `[["ab"]]`},
		{withCell(t, `<c t="e"><f>1/0</f><v>#DIV/0!</v></c>`), "w.xlsx:Staff!C7: error[data-value]: this cell holds the error `#DIV/0!`"},
		{withCell(t, `<c><f>1+1</f></c>`), "w.xlsx:Staff!C7: error[data-value]: this cell's formula was saved without its value"},
		{withCell(t, `<c><f>1+1</f><v/></c>`), "saved without its value"},
		{withCell(t, `<c t="s"><v>7</v></c>`), "damaged"},
		{withCell(t, `<c r="A1"><v>7</v></c>`), "damaged"},
		{withTab(t, `<worksheet><sheetData><row><c><v>1</v></c></row>`), "damaged"},
		{withCell(t, "")[:200], "damaged"},
		{withTab(t, "<worksheet>"+sparse.String()+"</worksheet>"), "larger than the limit"},
		{bomb.String(), "unpacked, it is larger than the limit of 256 MiB"},
		{compound + "W\x00o\x00r\x00k\x00b\x00o\x00o\x00k\x00", "the old .xls format"},
		{compound + "E\x00n\x00c\x00r\x00y\x00p\x00t\x00e\x00d\x00P\x00a\x00c\x00k\x00a\x00g\x00e\x00", "protected by a password"},
		{archive(t, "content.xml", ""), "OpenDocument"},
		{archive(t, "photo.jpg", ""), "an archive, not a workbook"},
		{"a,b\n", "named like a workbook"},
	} {
		if got := readStaff(c[0], Query{Headings: []string{"a"}}); !strings.Contains(got, c[1]) {
			t.Errorf("got %s, want %s", got, c[1])
		}
	}
}

// LibreOffice works the formulas out and saves a workbook of its own, which must read as its export does.
func TestLibreOfficeWorkbooksReadAsTheirExports(t *testing.T) {
	office, err := exec.LookPath("soffice")
	if err != nil || testing.Short() {
		t.Skip("this needs LibreOffice")
	}
	t.Parallel()
	folder := t.TempDir()
	rows := [][]any{{"Made-up staff"}, {}, {"Name", "Hours", "Rate", "Share", "Starts", "Shift", "Joined", "Room", "Lead", "Sum"}}
	for i := range 20 {
		x := float64(i)
		rows = append(rows, []any{
			fmt.Sprint(`Zoë "Ng", no. `, i), x*1.25 - 3, styled{x * 211.05, `[$£-809]#,##0.00`}, styled{x / 40, 10}, styled{x * 35 / 1440, "h:mm AM/PM"},
			styled{x * 0.125, "[h]:mm"}, styled{46391 + 3*x, "dd/mm/yyyy"}, styled{x, "000"}, i%2 == 0,
		})
	}
	written := workbook(t, rows, func(f *excelize.File) error {
		for row := 4; row <= len(rows); row++ {
			_ = f.SetCellFormula("Staff", fmt.Sprint("J", row), fmt.Sprintf("0.1+0.2+B%d", row))
		}
		return f.MergeCell("Staff", "A1", "J1")
	})
	if err := os.WriteFile(filepath.Join(folder, "staff.xlsx"), []byte(written), 0o644); err != nil {
		t.Fatal(err)
	}
	read := func(filter, name, tab string) (cells []string) {
		command := exec.Command(office, "-env:UserInstallation=file://"+filepath.ToSlash(folder), "--headless", "--convert-to", filter, "--outdir", "saved", "staff.xlsx")
		command.Dir = folder
		if output, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, output)
		}
		file, err := text.ReadData(filepath.Join(folder, "saved", name), 0)
		if err != nil {
			t.Fatal(err)
		}
		table, errs := readTable(name, file.Text, tab, Query{})
		if len(errs) > 0 {
			t.Fatal(errs)
		}
		for _, row := range table.Rows.Items {
			for _, cell := range row.Items {
				if cell.Reading.Numeric() {
					cell.Kind = Number
				}
				cells = append(cells, show(cell))
			}
			cells = append(cells, row.Items[7].Text)
		}
		return cells
	}
	saved, exported := read("xlsx", "staff.xlsx", "Staff"), read("csv:Text - txt - csv (StarCalc):44,34,76", "staff.csv", "")
	if len(saved) != 20*11 || fmt.Sprint(saved) != fmt.Sprint(exported) {
		t.Errorf("the workbook has\n%v\nand its export\n%v", saved, exported)
	}
}

func BenchmarkWorkbook(b *testing.B) {
	for _, count := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			rows := [][]any{{"Name", "Team", "Hours", "Starts", "Joined", "Lead"}}
			names := &Axis{Name: "Nurse", Len: count}
			for i := range count {
				names.Members = append(names.Members, fmt.Sprint("nurse ", count-1-i))
				rows = append(rows, []any{fmt.Sprint("nurse ", i), fmt.Sprint("team ", i%50), float64(i%160) / 4, styled{float64(i%96) / 96, 20}, styled{float64(44000 + i%2000), 14}, "yes"})
			}
			file := &diag.File{Name: "w.xlsx", Text: workbook(b, rows, nil)}
			for b.Loop() {
				book, _ := OpenBook(context.Background(), file, 0)
				sheet, _ := book.Sheet("Staff")
				axis := &Axis{Name: names.Name, Members: names.Members, Len: count}
				if table, errs := sheet.Read(Query{Headings: []string{"Team", "Hours", "Starts", "Joined", "Lead"}, Axes: []*Axis{axis}}); len(table.Rows.Items) != count {
					b.Fatal(errs)
				}
			}
		})
	}
}
