package ciformat

import (
	"encoding/json"
	"fmt"
	"io"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/advice/lint"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/util/version"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// The objects of SARIF 2.1.0, as far as they are used.
type (
	sarifLog struct {
		Schema  string     `json:"$schema"`
		Version string     `json:"version"`
		Runs    []sarifRun `json:"runs"`
	}
	sarifRun struct {
		Tool struct {
			Driver sarifDriver `json:"driver"`
		} `json:"tool"`
		Invocations []sarifInvocation `json:"invocations"`
		ColumnKind  string            `json:"columnKind"`
		Results     []sarifResult     `json:"results"`
	}
	sarifDriver struct {
		Name    string      `json:"name"`
		Version string      `json:"version"`
		Rules   []sarifRule `json:"rules"`
	}
	sarifInvocation struct {
		ExecutionSuccessful bool `json:"executionSuccessful"`
	}
	sarifRule struct {
		ID                   string    `json:"id"`
		ShortDescription     sarifText `json:"shortDescription"`
		FullDescription      sarifText `json:"fullDescription"`
		Help                 sarifText `json:"help"`
		DefaultConfiguration struct {
			Level string `json:"level"`
		} `json:"defaultConfiguration"`
	}
	sarifText struct {
		Text     string `json:"text"`
		Markdown string `json:"markdown,omitempty"`
	}
	sarifResult struct {
		RuleID           string          `json:"ruleId"`
		RuleIndex        int             `json:"ruleIndex"`
		Level            string          `json:"level"`
		Message          sarifText       `json:"message"`
		Locations        []sarifLocation `json:"locations,omitempty"`
		RelatedLocations []sarifLocation `json:"relatedLocations,omitempty"`
		Fixes            []sarifFix      `json:"fixes,omitempty"`
	}
	sarifLocation struct {
		ID               int `json:"id,omitempty"`
		PhysicalLocation struct {
			ArtifactLocation sarifArtifact `json:"artifactLocation"`
			Region           sarifRegion   `json:"region"`
		} `json:"physicalLocation"`
		Message *sarifText `json:"message,omitempty"`
	}
	sarifArtifact struct {
		URI string `json:"uri"`
	}
	sarifRegion struct {
		StartLine   int `json:"startLine"`
		StartColumn int `json:"startColumn"`
		EndLine     int `json:"endLine"`
		EndColumn   int `json:"endColumn"`
	}
	sarifFix struct {
		Description     sarifText     `json:"description"`
		ArtifactChanges []sarifChange `json:"artifactChanges"`
	}
	sarifChange struct {
		ArtifactLocation sarifArtifact      `json:"artifactLocation"`
		Replacements     []sarifReplacement `json:"replacements"`
	}
	sarifReplacement struct {
		DeletedRegion   sarifRegion `json:"deletedRegion"`
		InsertedContent sarifText   `json:"insertedContent"`
	}
)

// GitHub shows 100 related locations and rejects a log with a result of over 1,000. It takes descriptions of 1,024 characters.
const (
	maxRelated     = 100
	maxDescription = 1000
)

// message doubles braces, which would otherwise be read as placeholders (SARIF §3.11.5).
func message(text string) sarifText {
	return sarifText{Text: strings.ReplaceAll(strings.ReplaceAll(text, "{", "{{"), "}", "}}")}
}

var sarifLevels = map[diag.Severity]string{diag.Error: "error", diag.Warning: "warning", diag.Info: "note"}

// SARIF writes a SARIF 2.1.0 log. Complete says that every file was checked to its end.
func SARIF(w io.Writer, diagnostics []diag.Diagnostic, complete bool) error {
	run := sarifRun{Invocations: []sarifInvocation{{complete}}, ColumnKind: "unicodeCodePoints", Results: []sarifResult{}}
	run.Tool.Driver = sarifDriver{Name: "cspc", Version: version.String()}
	for _, rule := range lint.Rules {
		described := sarifRule{ID: rule.Code, ShortDescription: message(rule.Summary), Help: message(rule.Doc)}
		firstParagraph, _, _ := strings.Cut(rule.Doc, "\n\n")
		described.FullDescription = message(wording.Clip(firstParagraph, maxDescription))
		described.Help.Markdown = described.Help.Text
		described.DefaultConfiguration.Level = sarifLevels[rule.Severity]
		run.Tool.Driver.Rules = append(run.Tool.Driver.Rules, described)
	}
	for _, d := range diagnostics {
		run.Results = append(run.Results, resultOf(d))
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(sarifLog{"https://json.schemastore.org/sarif-2.1.0.json", "2.1.0", []sarifRun{run}})
}

func resultOf(d diag.Diagnostic) sarifResult {
	result := sarifResult{
		RuleID:    d.Code,
		RuleIndex: slices.IndexFunc(lint.Rules, func(rule lint.Rule) bool { return rule.Code == d.Code }),
		Level:     sarifLevels[d.Severity],
		Message:   message(withHelp(d)),
	}
	if d.Location.File == nil {
		return result
	}
	result.Locations = []sarifLocation{locationOf(d.Location)}
	notes := slices.DeleteFunc(slices.Clone(d.Related), func(note diag.Note) bool { return note.Location.File == nil })
	if len(notes) > maxRelated {
		result.Message.Text += fmt.Sprintf("\nThe first %d of %s related places are shown.", maxRelated, wording.Thousands(len(notes)))
		notes = notes[:maxRelated]
	}
	for i, note := range notes {
		related := locationOf(note.Location)
		related.ID, related.Message = i+1, new(message(note.Message))
		result.RelatedLocations = append(result.RelatedLocations, related)
	}
	if d.Fix != nil {
		change := sarifChange{ArtifactLocation: artifactOf(d.Location.File)}
		for _, edit := range d.Fix.Edits {
			region := regionOf(diag.Location{File: d.Location.File, Span: edit.Span})
			change.Replacements = append(change.Replacements, sarifReplacement{region, sarifText{Text: edit.Text}})
		}
		result.Fixes = []sarifFix{{message(d.Fix.Title), []sarifChange{change}}}
	}
	return result
}

func locationOf(at diag.Location) (location sarifLocation) {
	location.PhysicalLocation.ArtifactLocation, location.PhysicalLocation.Region = artifactOf(at.File), regionOf(at)
	return location
}

func regionOf(at diag.Location) sarifRegion {
	place := render.PlaceOf(at)
	return sarifRegion{place.Line, place.Column, place.EndLine, place.EndColumn}
}

// artifactOf keeps a relative path relative, which is how code scanning finds the file in the repository.
func artifactOf(file *diag.File) sarifArtifact {
	address := url.URL{Path: filepath.ToSlash(filepath.Clean(file.Name))}
	if filepath.IsAbs(file.Name) {
		address.Scheme, address.Path = "file", "/"+strings.TrimPrefix(address.Path, "/")
	}
	return sarifArtifact{address.String()}
}
