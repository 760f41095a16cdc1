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
		{"Costs, by name\n\narea\ncy,\ndi,\n", "area", `[["cy"] ["di"]]`},
		{"x\nx;y\nal\n", "x", `[["x;y"] ["al"]]`},
		{"x,y\nal,2\nx;y,3\n", "x", `[["al"] ["x;y"]]`},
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

// Each sheet is read with no heading named. The model knows the members ana and bo.
func TestHeadingsAreFoundOrDoubted(t *testing.T) {
	sameEnum := func(a, b string) bool { return (a == "ana" || a == "bo") && (b == "ana" || b == "bo") }
	for source, want := range map[string]string{
		"item,cost\nbolt,3,\nnut,4,\n":                       `[["bolt" 3] ["nut" 4]]`,
		"item,cost,\nbolt,3\nnut,4\n":                        `[["bolt" 3] ["nut" 4]]`,
		",2025,2026\nnorth,1,2\n":                            `[[1 2]]`,
		",2025\nnorth,1\nsouth,3\n":                          `[[1] [3]]`,
		"area,2025,2026\nnorth,1,2\n":                        `[["north" 1 2]]`,
		"Edges\n\n1,2\n3,4\n":                                `[[1 2] [3 4]]`,
		"Edges\n1,2,3\n4,5,6\n":                              `[[1 2 3] [4 5 6]]`,
		"Staff\nname,team\ncy,red\n":                         `[["cy" "red"]]`,
		"Exported:,today\n\nname,a,b\ncy,1,2\ndi,3,4":        `[["cy" 1 2] ["di" 3 4]]`,
		"Costs, draft\n\nname,cost\ncy,1\ndi,3\n":            `[["cy" 1] ["di" 3]]`,
		"from,to\n\ncy,di\ned,flo\n":                         `[["cy" "di"] ["ed" "flo"]]`,
		"name,hours,\n,least,most\ncy,1,2\n":                 `[["cy" 1 2]]`,
		"ana,bo\nbo,ana\n":                                   `doubted [["ana" "bo"] ["bo" "ana"]]`,
		"ana,3\nbo,4\n":                                      `[["ana" 3] ["bo" 4]]`,
		"08:30,17:00\n09:00,12:00\n":                         `doubted [["08:30" "17:00"] ["09:00" "12:00"]]`,
		"2027-01-04,2027-01-05\n3,4\n":                       `[[3 4]]`,
		"no\n3\n1\n":                                         `[[3] [1]]`,
		"yes,no\nno,no\n":                                    `doubted [["yes" "no"] ["no" "no"]]`,
		"cost\nn/a\n3\n":                                     `[["n/a"] [3]]`,
		"Plan\nWard 3\n\n1,22\n3,48\n":                       `[[1 22] [3 48]]`,
		"Plan\nWard 3\n\nname,\nana,\nbo,\n":                 `[["ana"] ["bo"]]`,
		"7.5;ana\n":                                          `[[7.5 "ana"]]`,
		"Plan\nn\n5\n2\n":                                    `doubted [["n"] [5] [2]]`,
		"```csv\nname\ncy\n```\n":                            `[["cy"]]`,
		"Costs\n\"\"\ncost\n1\n":                             `[[1]]`,
		"Report\t2027\t1\n1,7\t7,5\n4,6\t17,3\n5,7\t7,1\n":   `[[1.7 7.5] [4.6 17.3] [5.7 7.1]]`,
		"Report,2027\nname,cost\n6,0,\n2,9,\n5,4,\n":         `[[6 0] [2 9] [5 4]]`,
		"Exported,today\n10%,20%\n4,9\n":                     `doubted [["10%" "20%"] [4 9]]`,
		"# Source: payroll\ncy\ndi\n":                        `doubted [["cy"] ["di"]]`,
		"Plan\n\n7|\n1|\n2|see me\n":                         "5:3: error[ambiguous-cell]: this row has 2 cells",
		"Plan\nname,\n6,\n9,see me\n":                        "4:3: error[ambiguous-cell]: this row has 2 cells",
		"Report,2027\nwho,10,\ntrue,8.3,\nfalse,1,\n":        `doubted [[true 8.3] [false 1]]`,
		"Report,2027\nana,bo,cy\n1,2,3\n":                    `[[1 2 3]]`,
		"Costs, by day\n\n2027-01-04,2027-01-05\n5,1\n0,2\n": `[[5 1] [0 2]]`,
		"Plan; draft\nfrom;to\nana;bo\n":                     `doubted [["from" "to"] ["ana" "bo"]]`,
		"Costs, by name\n\n2,4,ana\n1,4,bo\n":                `[[2 4 "ana"] [1 4 "bo"]]`,
		"Plan\nfrom,to\n":                                    "doubted []",
		"a,b\nx,1\ny,2\nSum,3\nTotal,6\n":                    `doubted [["x" 1] ["y" 2]]`,
		"x,y\n1,2\n":                                         `[[1 2]]`,
		"task\nwash\ndry\ncut;fold\n":                        `[["wash"] ["dry"] ["cut;fold"]]`,
		"task\nwash,\ndry,\n":                                `doubted [["wash"] ["dry"]]`,
		"cost\n1,5\n2\n":                                     `[[1.5] [2]]`,
		"Costs\n\ncost\n1\n2\n":                              `[[1] [2]]`,
		"name\n\nana\nbo\n":                                  `[["ana"] ["bo"]]`,
		"Staff\n\nname\nana\nbo\n":                           `[["ana"] ["bo"]]`,
		"# Source: payroll\nname\ncy\n":                      `[["cy"]]`,
		"cost\n3\n\"\"\n":                                    `[[3]]`,
		"a,b\nx,\"1,250.5\"\ny,\"12,000\"\n":                 `[["x" 1250.5] ["y" 12000]]`,
		"a;b\nx;1.250,5\ny;12.000\n":                         `[["x" 1250.5] ["y" 12000]]`,
		"cost\n1,5\n2,5\n":                                   "doubted [[1 5] [2 5]]",
		"bolt,3\nnut,4\n":                                    `doubted [["nut" 4]]`,
		"Staff\n\nname\ncy\ndi\n":                            `[["cy"] ["di"]]`,
		"Staff\n\nwho\ncy\ndi\n":                             `doubted [["who"] ["cy"] ["di"]]`,
		"name\nNg, Zoë\nLee, Bo\n":                           `doubted [["Lee" "Bo"]]`,
		"cost\n3\n\"\"\n5\n":                                 "3:1: error[ambiguous-cell]: the cell in column \"cost\" is empty",
		"1,,3\n4,5,6\n":                                      "1:3: error[ambiguous-cell]: the cell in column 2 is empty",
		"a,b\nx,#DIV/0!\n":                                   `[["x" "#DIV/0!"]]`,
		"a,b\nx,£1\ny,£2\nTotal,£3\n":                        `doubted [["x" "£1"] ["y" "£2"]]`,
	} {
		table, errs := readTable("d.csv", source, "", Query{SameEnum: sameEnum})
		got := show(table.Rows)
		if len(errs) > 0 {
			got = strings.TrimPrefix(errs[0].Error(), "d.csv:")
		} else if len(table.Warnings) > 0 {
			got = "doubted " + got
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %s, want %s", source, got, want)
		}
	}
}

func TestGridsIgnoreOnlyWhatIsPlainlyNoPartOfThem(t *testing.T) {
	for source, want := range map[string]string{
		"tue,mon,who\n2,1,bo\n4,3,ana\n":            "[[3 4] [1 2]]",
		"who,tue,notes,mon\nbo,2,new,1\nana,4,,3\n": "[[3 4] [1 2]]",
		"id,who,tue,mon\nx7,bo,2,1\nx9,ana,4,3\n":   "[[3 4] [1 2]]",
		"bo,1,2\nana,3,4\n":                         "[[3 4] [1 2]]",
		"tue,mon\n4,3\n2,1\n":                       "[[3 4] [1 2]]",
		"3,4\n1,2\n":                                "[[3 4] [1 2]]",
		"who,tue,mon,wed\nbo,2,1,5\nana,4,3,6\n":    `"wed" is not a member`,
		"who,tue,mon\nBeau,2,1\nAnna,4,3\n":         `"Beau" is not a member`,
		"who,tue\nbo,2\nana,4\n":                    `no column for "mon"`,
		"who,tue,mon\nbo,2,1\nana,4,3\n,5,6\n":      "this row has no label",
		"who,tue,mon,tue\nbo,2,1,2\nana,4,3,4\n":    `"tue" has a column already`,
	} {
		table, errs := readTable("d.csv", source, "", Query{
			Axes:     []*Axis{{Name: "Nurse", Members: []string{"ana", "bo"}, Len: 2}, {Name: "Day", Members: []string{"mon", "tue"}, Len: 2}},
			SameEnum: func(a, b string) bool { return (a == "ana" || a == "bo") && (b == "ana" || b == "bo") },
		})
		got := show(table.Rows)
		if len(errs) > 0 {
			got = errs[0].Error()
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", source, got, want)
		}
	}
}

func FuzzLabels(f *testing.F) {
	f.Add("Title,,\n,Mon,2\nana,08:30,£3\nbo,yes,13/01/27\n")
	f.Add(";;\n1;\n2;\n")
	f.Add("# a: b\nwho;x;\n;1;2\nbo;1,5;\"\"\n")
	f.Fuzz(func(t *testing.T, source string) {
		rows, columns := &Axis{Name: "N", Members: []string{"ana", "bo"}, Len: 2}, &Axis{Name: "1..2", First: 1, Len: 2}
		for _, q := range []Query{{Axes: []*Axis{rows, columns}, Blanks: true}, {Axes: []*Axis{columns, rows}}, {Axes: []*Axis{rows}, Key: "who"}, {Axes: []*Axis{rows}}, {Use: AsMembers, Enum: "N"}, {Lists: true, Blanks: true}} {
			table, errs := readTable("d.csv", source, "", q)
			for _, err := range errs {
				if err.Location.File != nil {
					err.Location.File.Slice(err.Location.Span)
				}
			}
			for _, row := range table.Rows.Items {
				if len(row.Items) != table.Width {
					t.Fatalf("ragged: %s", show(table.Rows))
				}
			}
		}
	})
}
