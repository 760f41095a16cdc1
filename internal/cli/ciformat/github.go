// Package ciformat writes diagnostics in the formats that CI systems read.
package ciformat

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/lang/diag"
)

// GitHub writes a workflow command for each diagnostic, which GitHub Actions shows on the line concerned.
func GitHub(w io.Writer, diagnostics []diag.Diagnostic) {
	data := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	property := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
	commands := map[diag.Severity]string{diag.Error: "error", diag.Warning: "warning", diag.Info: "notice"}
	for _, d := range diagnostics {
		at := render.PlaceOf(d.Location)
		fmt.Fprintf(w, "::%s file=%s,line=%d,endLine=%d", commands[d.Severity], property.Replace(filepath.ToSlash(at.File)), at.Line, at.EndLine)
		if at.Line == at.EndLine { // GitHub takes columns only within one line
			fmt.Fprintf(w, ",col=%d,endColumn=%d", at.Column, at.EndColumn)
		}
		fmt.Fprintf(w, ",title=%s::%s\n", property.Replace(d.Code), data.Replace(withHelp(d)))
	}
}

func withHelp(d diag.Diagnostic) string {
	if d.Help == "" {
		return d.Message
	}
	return d.Message + "\nhelp: " + d.Help
}
