// Package phrase rewords diagnostics for an editor, where there are no flags to pass.
package phrase

import (
	"regexp"
	"strings"

	"github.com/cspc-lang/cspc/lang/diag"
)

// ChooseData is the advice for a model that waits for its data.
const ChooseData = "pick a file or folder with Choose data, or name a default with `data \"file.json\"`"

var (
	flag   = regexp.MustCompile("`(cspc [a-z]+ )?(--[a-z]|-D )")
	clause = regexp.MustCompile(`; |, or `)
)

// ForEditor returns a diagnostic without the advice that only a command line can follow.
func ForEditor(d diag.Diagnostic) diag.Diagnostic {
	if strings.HasPrefix(d.Help, "pass `--data") {
		d.Help = ChooseData
	}
	d.Help = WithoutFlags(strings.ReplaceAll(d.Help, "`cspc explain`", "Explain"))
	if message := WithoutFlags(d.Message); message != "" {
		d.Message = message
	}
	return d
}

// WithoutFlags drops the clauses of a sentence that name a flag.
func WithoutFlags(sentence string) string {
	if !flag.MatchString(sentence) {
		return sentence
	}
	var kept strings.Builder
	joints := append([]string{""}, clause.FindAllString(sentence, -1)...)
	for i, part := range clause.Split(sentence, -1) {
		if flag.MatchString(part) {
			continue
		}
		if kept.Len() > 0 {
			kept.WriteString(joints[i])
		}
		kept.WriteString(part)
	}
	return kept.String()
}
