package data

import (
	"context"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/lang/diag"
)

func readCSV(source string, columns ...string) (Value, []diag.Diagnostic) {
	table, errs := readTable("d.csv", source, "", Query{Headings: columns})
	return table.Rows, errs
}

func readTable(name, source, tab string, q Query) (Table, []diag.Diagnostic) {
	book, err := OpenBook(context.Background(), &diag.File{Name: name, Text: source}, 0)
	var sheet *Sheet
	if err == nil {
		sheet, err = book.Sheet(tab)
	}
	if err != nil {
		return Table{}, []diag.Diagnostic{{Message: err.Error()}}
	}
	return sheet.Read(q)
}

func TestCSVFormsReadAlike(t *testing.T) {
	const want = `[["Zoë Ng" 3] ["bo" -2.5] [_ 1000]]`
	for name, source := range map[string]string{
		"clean":           "name,cost\nZoë Ng,3\nbo,-2.5\n_,1000\n",
		"CRLF":            "name,cost\r\nZoë Ng,3\r\nbo,-2.5\r\n_,1000\r\n",
		"CR":              "name,cost\rZoë Ng,3\rbo,-2.5\r_,1000\r",
		"no last newline": "name,cost\nZoë Ng,3\nbo,-2.5\n_,1000",
		"semicolons":      "name;cost\nZoë Ng;3,0\nbo;-2,5\n_;1 000\n",
		"tabs":            "name\tcost\nZoë Ng\t3.0\nbo\t−2.50\n_\t1e3\n",
		"stated":          "sep=;\nname;cost\nZoë Ng;3\nbo;-2.5\n_;1.000,00\n",
		"quotes":          "\"name\",\"cost\"\n\"Zoë Ng\", \"3,0\" \n\"bo\",\"-2.5\"\n\"_\",\"1,000.0\"\n",
		"title":           "Costs, by name, per day; draft\n\nname,cost\nZoë Ng,3\nbo,-2.5\n_,1000\n",
		"padded title":    "Name;\n;\nname;cost\nZoë Ng;3\nbo;-2,5\n_;1000\n",
		"blank rows":      "\nname,cost\n\nZoë Ng,3\n,\n \nbo,-2.5\n_,1000\n\n\n",
		"spare columns":   "id,cost,note,name,\n1,3,\"two\nlines, \"\"quoted\"\"\",Zoë Ng,\n2,-2.5,,bo,x\n3,1000,\"1,234\",_,,,\n",
		"headings":        " NAME\u00a0, Cost \nZoë Ng,3\nbo,-2.5\n_,1000\n",
		"odd characters":  "name,cost\nZoe\u0308\u00a0Ng,\u00a03\n bo , -2.5\n_,1\u202f000\n",
	} {
		if rows, errs := readCSV(source, "name", "cost"); len(errs) > 0 || show(rows) != want {
			t.Errorf("%s: got %s, %v", name, show(rows), errs)
		}
		if rows, errs := readCSV(source); name != "spare columns" && (len(errs) > 0 || show(rows) != want) {
			t.Errorf("%s, all columns: got %s, %v", name, show(rows), errs)
		}
	}
}

func TestCSVColumns(t *testing.T) {
	for _, test := range []struct{ source, column, want string }{
		{"a\n3,0\n4,5\n", "a", "[[3] [4.5]]"},
		{"A title, with a comma\na\n3,0\n", "a", "[[3]]"},
		{"Staff\nstaff,age\nbo,3\n", "staff", `[["bo"]]`},
		{"a,A\n1,2\n", "A", "[[2]]"},
		{"a,b\n1.234,x\n", "a", "[[1.234]]"},
		{"a;b\n1.234;x\n2.5;y\n", "a", "[[1.234] [2.5]]"},
		{"a;b\n0,125;x\n1,234,567;y\nTRUE;z\n3E101;z\n1.2.3;z\n7.;z\n", "a", `[[0.125] [1234567] [true] ["3E101"] ["1.2.3"] ["7."]]`},
		{"a,b\n\"Big\" Joe,1\n", "a", `[["\"Big\" Joe"]]`},
		{"a,b\n", "a", "[]"},
	} {
		if rows, errs := readCSV(test.source, test.column); len(errs) > 0 || show(rows) != test.want {
			t.Errorf("%q: got %s, %v", test.source, show(rows), errs)
		}
	}
	if rows, _ := readCSV("1,2\n3,4\n"); show(rows) != "[[1 2] [3 4]]" {
		t.Errorf("without headings: got %s", show(rows))
	}
}

func TestCSVErrors(t *testing.T) {
	for source, want := range map[string]string{
		"":                           "1:1: error[csv-column]: the file has no row of headings",
		"a,c\n1,2\n":                 `1:1: error[csv-column]: no column is headed "b"`,
		"a,B, b \u00a0,b\n1,2,3,4\n": `1:10: error[csv-column]: more than one column is headed "b"`,
		"a;b\n1;1,234\n":             "2:3: error[ambiguous-cell]: `1,234` is ambiguous",
		"a,b\n1,\"1,234\"\n":         "2:3: error[ambiguous-cell]: `1,234` is ambiguous",
		"a;b\n1;1.234\n":             "2:3: error[ambiguous-cell]: `1.234` is ambiguous",
		"a\tb\n2,5\t1.234\n":         "2:5: error[ambiguous-cell]: `1.234` is ambiguous",
		"a,b\n1,1,234\n":             "2:5: error[ambiguous-cell]: this row has 3 cells, but the table has 2 columns",
		"a,b\r\n1,2\r\n,3\r\n":       `3:1: error[ambiguous-cell]: the cell in column "a" is empty`,
		"a,b\n1\n":                   `2:2: error[ambiguous-cell]: the cell in column "b" is empty`,
		"a,b\n1,2\na,b\n":            "3:1: error[ambiguous-cell]: this row repeats the headings",
		"a,b\n1,\"2\n3,4\n":          "2:3: error[data-syntax]: this quote is never closed",
		"a,b\n1,9223372036854775808": "2:3: error[data-value]: `9223372036854775808` does not fit",
	} {
		if _, errs := readCSV(source, "a", "b"); len(errs) != 1 || !strings.Contains(errs[0].Error(), want) {
			t.Errorf("%q: got %v, want %s", source, errs, want)
		}
	}
}

func TestCSVPacksOnlyWhatLosesNothing(t *testing.T) {
	source := "a,b\n" + strings.Repeat("1,-2\n", packedRows)
	if rows, _ := readCSV(source, "b", "a"); rows.Kind != Matrix || len(rows.Cells) != 2*packedRows || rows.Cells[0] != -2 {
		t.Errorf("got kind %d with %d cells", rows.Kind, len(rows.Cells))
	}
	if rows, _ := readCSV(source+"007,1\n", "a"); rows.Kind != List || rows.Items[packedRows].Items[0].Text != "007" {
		t.Errorf("got kind %d", rows.Kind)
	}
}

func FuzzCSV(f *testing.F) {
	f.Add("title\n\"a\";b\n1,5; \"x\"\"\" \r\n_;1.000\n")
	f.Fuzz(func(t *testing.T, source string) {
		for _, columns := range [][]string{nil, {"a"}, {"b", "a"}} {
			rows, errs := readCSV(source, columns...)
			for _, err := range errs {
				err.Location.File.Slice(err.Location.Span)
			}
			for _, row := range rows.Items {
				if len(row.Items) != len(rows.Items[0].Items) || columns != nil && len(row.Items) != len(columns) {
					t.Fatalf("ragged: %s", show(rows))
				}
			}
		}
	})
}
