package server

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/cspc-lang/cspc/internal/advice/explain"
	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/check/unroll"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/lsp/insight"
	"github.com/cspc-lang/cspc/internal/lsp/phrase"
	"github.com/cspc-lang/cspc/internal/lsp/workspace"
	"github.com/cspc-lang/cspc/lang/diag"
)

var severities = map[diag.Severity]protocol.DiagnosticSeverity{
	diag.Error:   protocol.DiagnosticSeverityError,
	diag.Warning: protocol.DiagnosticSeverityWarning,
	diag.Info:    protocol.DiagnosticSeverityInformation,
}

// idle are the codes of what could be left out, which editors show faded.
var idle = []string{"unused-declaration", "duplicate-constraint", "always-true", "dead-row"}

// Diagnosed publishes a version's diagnostics.
func (s *server) Diagnosed(snapshot *workspace.Snapshot, diagnostics []diag.Diagnostic) {
	converted := []protocol.Diagnostic{}
	for _, d := range diagnostics {
		if d.Code == structure.CodeStructure && s.client.Companion {
			continue // its lenses and its status bar say the same
		}
		converted = append(converted, convert(snapshot, d))
		if d.Code == explain.CodeContradiction {
			for i := range d.Related {
				if other := fromNote(d, i); other.Location.File == snapshot.File && other.Location != d.Location {
					converted = append(converted, convert(snapshot, other))
				}
			}
		}
	}
	s.notify(protocol.MethodTextDocumentPublishDiagnostics, &protocol.PublishDiagnosticsParams{
		URI: snapshot.URI, Version: protocol.NewOptional(snapshot.Version), Diagnostics: converted,
	})
}

// fromNote returns a conflict as seen from the place of one of its notes, so that each of its lines is marked.
func fromNote(conflict diag.Diagnostic, i int) diag.Diagnostic {
	const linked = 20 // so that a long conflict does not cost its length squared
	other := diag.Diagnostic{
		Location: conflict.Related[i].Location, Severity: conflict.Severity, Code: conflict.Code,
		Message: "the model has no solution: this is " + conflict.Related[i].Message,
		Related: []diag.Note{{Location: conflict.Location, Message: conflict.Message}},
	}
	for j, note := range conflict.Related[:min(linked, len(conflict.Related))] {
		if j != i {
			other.Related = append(other.Related, note)
		}
	}
	return other
}

// Analysed tells the client what it would not think to ask for.
func (s *server) Analysed(snapshot *workspace.Snapshot, view insight.View, revised bool) {
	if revised {
		s.refresh()
	}
	if s.client.Companion {
		s.notify(methodStatus, struct {
			URI          uri.URI `json:"uri"`
			Data         string  `json:"data"`
			DataRevision int64   `json:"dataRevision"`
			insight.Status
		}{snapshot.URI, dataTitle(snapshot.Syntax()), snapshot.DataRevision, view.Status()})
	}
}

// Closed clears a document's diagnostics.
func (s *server) Closed(at uri.URI) {
	s.notify(protocol.MethodTextDocumentPublishDiagnostics, &protocol.PublishDiagnosticsParams{URI: at, Diagnostics: []protocol.Diagnostic{}})
}

// DataChanged lets the client mark the answers of a closed model as outdated.
func (s *server) DataChanged(at uri.URI, revision int64) {
	s.notify(methodDataChanged, struct {
		URI          uri.URI `json:"uri"`
		DataRevision int64   `json:"dataRevision"`
	}{at, revision})
}

func convert(snapshot *workspace.Snapshot, d diag.Diagnostic) protocol.Diagnostic {
	d = inModel(snapshot, phrase.ForEditor(d))
	converted := protocol.Diagnostic{
		Range: document.Range(snapshot.File, d.Location.Span), Severity: severities[d.Severity],
		Source: protocol.NewOptional("cspc"), Message: protocol.String(strings.TrimSpace(d.Message + "\n" + d.Help)),
	}
	if d.Code != "" {
		converted.Code = protocol.String(d.Code)
	}
	if d.Code == structure.CodeStructure {
		converted.Severity = protocol.DiagnosticSeverityHint // every model has these, so they are not problems to list
	}
	if slices.Contains(idle, d.Code) {
		converted.Tags = protocol.NewDiagnosticTags(protocol.DiagnosticTagUnnecessary)
	}
	for _, note := range d.Related {
		if file := note.Location.File; file != nil {
			at := protocol.Location{URI: snapshot.URI, Range: document.Range(file, note.Location.Span)}
			if file != snapshot.File {
				at.URI = uri.File(file.Name)
			}
			converted.RelatedInformation = append(converted.RelatedInformation, protocol.DiagnosticRelatedInformation{Location: at, Message: note.Message})
		}
	}
	return converted
}

// inModel moves a finding about a data file or an included one to where the model names that file, with a link to its real place.
func inModel(snapshot *workspace.Snapshot, d diag.Diagnostic) diag.Diagnostic {
	at := d.Location
	if at.File == snapshot.File {
		return d
	}
	d.Location, d.Fix = diag.Location{File: snapshot.File}, nil
	if at.File == nil {
		return d
	}
	for _, named := range snapshot.Syntax().AllData() {
		if named.Path == filepath.Clean(at.File.Name) {
			d.Location.Span = named.Span
			break
		}
	}
	// One sheet may be read many times, and its last note says which of them this is about.
	if n := len(d.Related); n > 0 && d.Related[n-1].Location.File == snapshot.File && d.Related[n-1].Message == unroll.ReadHere {
		d.Location, d.Related = d.Related[n-1].Location, d.Related[:n-1]
	}
	for _, included := range snapshot.Syntax().Set.Files() {
		if included.Name == at.File.Name {
			d.Location.Span, _ = snapshot.Syntax().Set.Via(included)
		}
	}
	d.Related = append([]diag.Note{{Location: at, Message: d.Message}}, d.Related...)
	place := cmp.Or(at.Cell(), strconv.Itoa(at.File.Position(at.Span.Start).Line))
	d.Message = fmt.Sprintf("%s:%s: %s", filepath.Base(at.File.Name), place, d.Message)
	return d
}
