package data

import (
	"context"
	"encoding/json"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// show spells a value in the same way however it is packed.
func show(v Value) string {
	var items []string
	switch v.Kind {
	case Number:
		return wording.Number(new(big.Rat).SetFrac(big.NewInt(v.Int), new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(v.Places)), nil)))
	case Bool:
		return fmt.Sprint(v.Int == 1)
	case String:
		return wording.Quote(v.Text)
	case Wildcard:
		return "_"
	case Ints:
		return fmt.Sprint(v.Cells)
	case Matrix:
		return fmt.Sprint(slices.Collect(slices.Chunk(v.Cells, int(v.Width))))
	default:
	}
	for _, item := range v.Items {
		items = append(items, show(item))
	}
	return fmt.Sprint(items)
}

func readJSON(source string) ([]Entry, []diag.Diagnostic) {
	return JSON(context.Background(), &diag.File{Name: "d.json", Text: source})
}

func TestJSONValues(t *testing.T) {
	for _, test := range []struct {
		source, want string
		kind         Kind
	}{
		{"3.0", "3", Number},
		{"1e3", "1000", Number},
		{"1200E-2", "12", Number},
		{"-2.50", "-2.5", Number},
		{"0e99999999999", "0", Number},
		{"-9223372036854775808", "-9223372036854775808", Number},
		{"true", "true", Bool},
		{"\"Zoe\u0308\u00a0Ng\"", `"Zoë Ng"`, String},
		{`"a\"\u00e9\ud83d\ude00"`, `"a\"é😀"`, String},
		{"[]", "[]", List},
		{"[1,\u00a0-2 ,\r\n3.0, 1e1, 9223372036854775807]", "[1 -2 3 10 9223372036854775807]", Ints},
		{"[1, 2.5]", "[1 2.5]", List},
		{"[ [1, 2] , [3, 4.0] ]", "[[1 2] [3 4]]", Matrix},
		{"[[1, 2], [3]]", "[[1 2] [3]]", List},
		{"[[], []]", "[[] []]", List},
		{"[[[1], [2]], [[3], [\"a\"]]]", `[[[1] [2]] [[3] ["a"]]]`, List},
	} {
		entries, errs := readJSON(`{"k": ` + test.source + " }")
		if len(errs) > 0 || entries[0].Fault != nil {
			t.Errorf("%s: %v", test.source, errs)
			continue
		}
		value := entries[0].Value
		if got, at := show(value), entries[0].File.Slice(value.Span); got != test.want || value.Kind != test.kind || at != test.source {
			t.Errorf("%s: got %s of kind %d at %q", test.source, got, value.Kind, at)
		}
		if !strings.Contains(test.want, ".") && value.Places != 0 {
			t.Errorf("%s is not an integer", test.source)
		}
	}
}

func TestJSONErrors(t *testing.T) {
	for source, want := range map[string]string{
		"":                                    "1:1: error[data-syntax]: expected an object",
		"[1]":                                 "1:1: error[data-syntax]: expected an object",
		"{\"a\": 1,\r\"a\": 2}":               `2:1: error[repeated-key]: the key "a" is given twice`,
		"{\"é\": 1, \"e\u0301\": 2}":          "1:10: error[repeated-key]",
		`{"a": [1, 2,]}`:                      "1:12: error[data-syntax]: JSON allows no comma before `]`",
		`{"a": [[1, 2] [3, 4]]}`:              "1:15: error[data-syntax]: expected `,` or `]`, but found `[`",
		`{"a": [1,000]}`:                      "1:10: error[data-syntax]: JSON allows no leading zero",
		`{"a": 1,234}`:                        "1:9: error[data-syntax]: expected a key",
		`{"a": 1.2.3}`:                        "1:7: error[data-syntax]: `1.2.3` is not a number",
		`{"a": red}`:                          "1:7: error[data-syntax]: expected a value, but found `red`",
		`{"a": "b`:                            "1:7: error[data-syntax]: this string has no closing",
		`{"a": "\q"}`:                         "1:7: error[data-syntax]: this string has an escape",
		`{"a": 1} x`:                          "1:10: error[data-syntax]: expected nothing more",
		"{\"a\": [1, 2\n":                     "1:12: error[data-syntax]: expected `,` or `]`, but the text ends",
		`{"a": ` + strings.Repeat("[", 5e5):   "1:1006: error[too-deep]",
		`{"a": [1, null]}`:                    "1:11: error[data-value]: `null`",
		`{"a": [9223372036854775808]}`:        "1:8: error[data-value]: `9223372036854775808` does not fit",
		`{"a": 0.12345678901234567890123456}`: "has more digits than",
	} {
		entries, errs := readJSON(source)
		if len(errs) == 0 && entries[0].Fault != nil {
			errs = append(errs, *entries[0].Fault)
		}
		if len(errs) != 1 || !strings.Contains(errs[0].Error(), want) {
			t.Errorf("%.40q: got %v, want %s", source, errs, want)
		}
	}
}

func TestJSONFaultStaysWithItsKey(t *testing.T) {
	entries, errs := readJSON(`{"about": {"by": null}, "n": 1}`)
	if len(errs) > 0 || entries[0].Fault == nil || entries[1].Fault != nil {
		t.Errorf("got %v, %v", entries, errs)
	}
}

func TestJSONFixes(t *testing.T) {
	for source, want := range map[string]string{`{“a”: 1}`: `{"a": 1}`, `{"a": [−1]}`: `{"a": [-1]}`, `{"a": 1, }`: `{"a": 1 }`} {
		_, errs := readJSON(source)
		for _, edit := range slices.Backward(errs[0].Fix.Edits) {
			source = source[:edit.Span.Start] + edit.Text + source[edit.Span.End:]
		}
		if source != want {
			t.Errorf("got %s, want %s", source, want)
		}
	}
}

func TestDefine(t *testing.T) {
	for definition, want := range map[string]string{
		"n=8": "8", " n = -1_000 ": "-1000", "n=3.0": "3", "n=010": "10", "n=true": "true", "n=red": `"red"`, `n="7"`: `"7"`,
		"n=Zoë Ng": `"Zoë Ng"`, "n=a=b": `"a=b"`, "n=[[1,2],[3,4]]": "[[1 2] [3 4]]", `n=[ana, "bo"]`: `["ana" "bo"]`,
		"n":       "-D n: write it as name=value",
		"=1":      "-D =1: write it as name=value",
		"n=":      "-D n=: the value is missing",
		"n=1e30":  "-D n=1e30: the value does not fit in 64 bits",
		"n=[1,":   "-D n=[1,: expected a value, but the text ends here",
		"n={1,2}": "-D n={1,2}: expected a key in double quotes, but found `1`",
	} {
		entry, err := Define(definition)
		got := show(entry.Value)
		if err != nil {
			got = err.Error()
		}
		if got != want || err == nil && entry.Key != "n" {
			t.Errorf("%s: got %s for %q, want %s", definition, got, entry.Key, want)
		}
	}
}

func largeJSON(rows int) string {
	random := rand.New(rand.NewPCG(1, 1))
	var source strings.Builder
	source.WriteString(`{"edges": [[0, 0, 0]`)
	for range rows {
		fmt.Fprintf(&source, ", [%d, %d, %d]", random.IntN(1e5), random.IntN(100), random.IntN(20)-10)
	}
	return source.String() + "]}"
}

func TestCancelledReadersStop(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if entries, errs := JSON(ctx, &diag.File{Text: largeJSON(10)}); entries != nil || errs != nil {
		t.Errorf("got %v, %v", entries, errs)
	}
	book, _ := OpenBook(ctx, &diag.File{Text: "a\n" + strings.Repeat("1\n", 3*pollRows)}, 0)
	sheet, _ := book.Sheet("")
	if table, errs := sheet.Read(Query{}); len(table.Rows.Items) > pollRows || errs != nil {
		t.Errorf("got %d rows, %v", len(table.Rows.Items), errs)
	}
}

// showStandard is show for what encoding/json decodes.
func showStandard(raw json.RawMessage) string {
	var items []json.RawMessage
	var content string
	if json.Unmarshal(raw, &content) == nil {
		return wording.Quote(text.Canonical(content))
	}
	if json.Unmarshal(raw, &items) == nil {
		var shown []string
		for _, item := range items {
			shown = append(shown, showStandard(item))
		}
		return fmt.Sprint(shown)
	}
	if number, ok := new(big.Rat).SetString(string(raw)); ok {
		return wording.Number(number)
	}
	return string(raw)
}

func TestRowsAreReadAsTheStandardDecoderReadsThem(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	rare := []string{"0", "-1", "01", "00", "1.0", "2e1", "99999999", "123456789", "1234567890123456789", "", "1 2", "1,2", "[1]", "1]", ":", "/", "é"}
	for range 2000 {
		comma := []string{",", ", ", ",\n"}[random.IntN(3)]
		cell := func() string {
			if random.IntN(12) == 0 {
				return rare[random.IntN(len(rare))]
			}
			return fmt.Sprint(random.Int64N(1 << random.IntN(32)))
		}
		rows := make([]string, 4)
		for i := range rows {
			rows[i] = "[" + cell() + comma + cell() + "]"
		}
		list := "[" + strings.Join(rows, comma) + "]"
		entries, errs := readJSON(`{"rows": ` + list + `, "last": 0}`)
		if valid := json.Valid([]byte(list)); valid != (len(errs) == 0) || valid && show(entries[0].Value) != showStandard([]byte(list)) {
			t.Fatalf("%s: got %v, %v", list, entries, errs)
		}
	}
}

func TestMatricesAmongOtherListsAreReadAsTheStandardDecoderDoes(t *testing.T) {
	rare := []string{`"[[1,2]]"`, "[[1],[2,3]]", "[[1.5]]", "[[[1,2]],[[3,4]]]", "[7,8,9]", "[[]]", "[ [5, 6] ]"}
	for seed := range uint64(2) {
		random := rand.New(rand.NewPCG(seed, 3))
		var items []string
		for length := 0; length < 2*pollBytes; length += len(items[len(items)-1]) {
			item := fmt.Sprintf("[%s[%d,1]]", strings.Repeat("[1234567,-1234567],", random.IntN(20)), random.IntN(100))
			if random.IntN(3) == 0 {
				item = rare[random.IntN(len(rare))]
			}
			items = append(items, item)
		}
		list := "[" + strings.Join(items, ",") + "]"
		if entries, errs := readJSON(`{"all": ` + list + `}`); len(errs) > 0 || show(entries[0].Value) != showStandard([]byte(list)) {
			t.Fatalf("seed %d is misread: %v", seed, errs)
		}
		broken := `{"all": ` + list + `, "last": [[1,02]]}`
		if _, errs := readJSON(broken); len(errs) != 1 || errs[0].Location.File.Slice(errs[0].Location.Span) != "02" {
			t.Fatalf("seed %d: got %v for a leading zero", seed, errs)
		}
	}
}

// FuzzJSON holds the reader to the standard decoder on whatever that accepts.
func FuzzJSON(f *testing.F) {
	f.Add(largeJSON(10_000)) // longer than pollBytes
	f.Add(`{"a": [[1, 2.0], [3e1, -4]], "b": ["x\n", true, 0.5], "c": null, "d": [[1], []]}`)
	f.Fuzz(func(t *testing.T, source string) {
		if !utf8.ValidString(source) {
			return
		}
		entries, errs := readJSON(source)
		for _, err := range errs {
			err.Location.File.Slice(err.Location.Span)
		}
		var standard map[string]json.RawMessage
		if json.Unmarshal([]byte(source), &standard) != nil || standard == nil {
			return
		}
		if len(errs) > 0 && errs[0].Code == codeSyntax || len(errs) == 0 && len(entries) != len(standard) {
			t.Fatalf("got %d entries and %v", len(entries), errs)
		}
		for _, entry := range entries {
			if raw, found := standard[entry.Key]; found && entry.Fault == nil && show(entry.Value) != showStandard(raw) {
				t.Errorf("got %s for %s", show(entry.Value), raw)
			}
		}
	})
}

func BenchmarkJSON(b *testing.B) {
	source := largeJSON(1_000_000)
	b.SetBytes(int64(len(source)))
	b.ReportAllocs()
	for b.Loop() {
		if _, errs := readJSON(source); len(errs) > 0 {
			b.Fatal(errs)
		}
	}
}
