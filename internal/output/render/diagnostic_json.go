package render

import "github.com/cspc-lang/cspc/lang/diag"

// A Place is a location as JSON gives it. Columns count code points, and the end is exclusive.
type Place struct {
	File      string `json:"file"`
	Line      int    `json:"line"`
	Column    int    `json:"column"`
	EndLine   int    `json:"end_line"`
	EndColumn int    `json:"end_column"`
	Cell      string `json:"cell,omitempty"` // in a workbook, as in "Staff!C7"
}

// PlaceOf converts a location. One without a file becomes the start of a file without a name.
func PlaceOf(at diag.Location) Place {
	if at.File == nil {
		return Place{Line: 1, Column: 1, EndLine: 1, EndColumn: 1}
	}
	start, end := at.File.Position(at.Span.Start), at.File.Position(at.Span.End)
	return Place{at.File.Name, start.Line, start.Column, end.Line, end.Column, at.Cell()}
}

// A Finding is a diagnostic as JSON gives it.
type Finding struct {
	Place
	Severity diag.Severity `json:"severity"`
	Code     string        `json:"code"`
	Message  string        `json:"message"`
	Help     string        `json:"help,omitempty"`
	Related  []Remark      `json:"related,omitempty"`
}

// A Remark is a diagnostic's note on another place.
type Remark struct {
	Place
	Message string `json:"message"`
}

// Findings converts diagnostics. The result is never nil, so that JSON has a list.
func Findings(diagnostics []diag.Diagnostic) []Finding {
	findings := make([]Finding, len(diagnostics))
	for i, d := range diagnostics {
		findings[i] = Finding{Place: PlaceOf(d.Location), Severity: d.Severity, Code: d.Code, Message: d.Message, Help: d.Help}
		for _, note := range d.Related {
			findings[i].Related = append(findings[i].Related, Remark{PlaceOf(note.Location), note.Message})
		}
	}
	return findings
}
