package workspace

import (
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/lsp/insight"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/lang/diag"
)

// overBudget returns the findings for a model that is too large for the server's own process to analyse, or nil.
// That is no fault of the model: a solve has the full limits, and a process of its own.
func overBudget(s *Snapshot, result *load.Result) *findings {
	past := func(d diag.Diagnostic) bool { return d.Code == limits.CodeSize && d.Help == limits.Help }
	if !slices.ContainsFunc(result.Diagnostics, past) {
		return nil
	}
	diagnostics := errorsOf(s.ctx, result)
	for i := range diagnostics {
		if d := &diagnostics[i]; past(*d) {
			d.Severity, d.Message = diag.Info, strings.Replace(d.Message, "the limit", "the editor's limit", 1)
			d.Help = "so it is not analysed while you type; Run takes a model ten times as large"
		}
	}
	return &findings{insight.View{File: s.File, Loaded: result, TooLarge: true}, diagnostics}
}
