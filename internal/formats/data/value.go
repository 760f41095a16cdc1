// Package data reads the values that JSON files, sheets and -D give to a model.
//
// A sheet is a CSV file, a tab of a workbook, or a list of JSON records. Each is first made into records of
// fields, which one reader then takes: it finds the headings, reads the cells of the columns asked for, and
// puts the rows and columns in the order of a param's index sets by their labels. Whatever could be read in
// two ways gets a diagnostic at its place.
package data

import (
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A Kind is a sort of Value.
type Kind uint8

// The kinds of value.
const (
	Number   Kind = iota // Int / 10^Places
	Bool                 // Int is 0 or 1
	String               // Text, in Unicode's composed form
	Wildcard             // a "_" cell
	List                 // Items
	Ints                 // a list of integers, packed in Cells
	Matrix               // a list of lists of Width integers each, packed in Cells; Width is at least 1
	Object               // Items, in which each key is followed by its value
	Blank                // an empty cell, or that of a member without a row
)

// A Value is a piece of data, with its place in the file that it came from.
type Value struct {
	Kind    Kind
	Places  int8    // 0 for an integer, however it was written; at most 18
	Reading Reading // what else a String can be taken for, which is then in Int and Places
	Width   int32
	Span    diag.Span
	Int     int64
	Text    string // of a CSV cell, always what was written, so that "7" can be an enum member
	Items   []Value
	Cells   []int64 // never the least int64, which a table would take for "_"
}

// An Entry is one key of a data file, or one -D.
type Entry struct {
	Key     string // in Unicode's composed form
	KeySpan diag.Span
	File    *diag.File
	Value   Value

	// Fault, if not nil, is why Value cannot be used: it holds a null, say. That
	// is an error only if the model needs the key, since a file may hold other things too.
	Fault *diag.Diagnostic
}

// The codes of this package's diagnostics.
const (
	codeSyntax    = "data-syntax"
	codeValue     = "data-value"
	codeRepeated  = "repeated-key"
	codeColumn    = "csv-column"
	codeAmbiguous = "ambiguous-cell"
	codeLabel     = "sheet-label"
	codeLayout    = "ambiguous-sheet"
	codeUnmatched = "unmatched-labels"
	codeTotals    = "row-of-totals"
)

// maxErrors is how many errors are reported of one file.
const maxErrors = 20

// pollBytes is how much text is read between looks at the context.
const pollBytes = 1 << 16

func span(start, end int) diag.Span { return diag.Span{Start: int32(start), End: int32(end)} }

func errorAt(file *diag.File, at diag.Span, code, message, help string) diag.Diagnostic {
	return diag.Diagnostic{Location: diag.Location{File: file, Span: at}, Severity: diag.Error, Code: code, Message: message, Help: help}
}

// excerpt shortens text for a message.
func excerpt(text string) string { return wording.Clip(text, 40) }
