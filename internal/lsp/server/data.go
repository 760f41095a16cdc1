package server

import (
	"context"
	"encoding/json"
	"path/filepath"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/lsp/datasets"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/lang/diag"
)

// commandData takes a model's URI and the paths of its data, where an empty list means its own. Given no paths, it asks the user.
const commandData = "csp.chooseData"

// paths is one path, or a list of them.
type paths []string

func (p *paths) UnmarshalJSON(raw []byte) error {
	var one string
	if json.Unmarshal(raw, &one) != nil {
		return json.Unmarshal(raw, (*[]string)(p))
	}
	if one != "" {
		*p = paths{one}
	}
	return nil
}

// from resolves the paths that are relative.
func (p paths) from(folder string) (resolved []string) {
	for _, path := range p {
		if !filepath.IsAbs(path) {
			path = filepath.Join(folder, path)
		}
		resolved = append(resolved, filepath.Clean(path))
	}
	return resolved
}

// configureData applies the setting "data", if it is given: the data of each model, all by paths from the workspace's folder.
func (s *server) configureData(given []byte) {
	type setting struct{ Data map[string]paths }
	var bare setting
	_ = json.Unmarshal(given, &bare)
	_ = json.Unmarshal(given, &struct{ CSP *setting }{&bare})
	if bare.Data == nil {
		return
	}
	choices := map[string][]string{}
	for model, data := range bare.Data {
		choices[paths{model}.from(s.client.root())[0]] = data.from(s.client.root())
	}
	s.workspace.ConfigureData(choices)
}

func (q query) dataChoices(*struct{}) ([]datasets.Candidate, error) {
	return datasets.Near(q.ctx, q.Syntax()), q.ctx.Err()
}

func (s *server) chooseData(arguments []protocol.LSPAny) (answerer, error) {
	snapshot, err := s.snapshotOf(commandData, arguments)
	if err != nil {
		return nil, err
	}
	if len(arguments) == 1 {
		return func(ctx context.Context) (any, error) { return nil, s.query(ctx, snapshot).askForData() }, nil
	}
	var chosen paths
	if json.Unmarshal(arguments[1], &chosen) != nil {
		return nil, invalid("%s takes the URI of a model, and a path or a list of paths", commandData)
	}
	s.workspace.ChooseData(snapshot.URI, chosen.from(filepath.Dir(snapshot.File.Name)))
	return nil, nil
}

// A dataOffer is an item of the list from which an editor that knows nothing of data chooses.
type dataOffer struct {
	title string
	paths []string
}

func (q query) dataOffers() (offers []dataOffer) {
	const mostOffered = 20
	candidates := datasets.Near(q.ctx, q.Syntax())
	for _, c := range candidates[:min(len(candidates), mostOffered)] {
		offers = append(offers, dataOffer{c.Label + " (" + c.Detail + ")", []string{c.Path}})
	}
	if len(q.Data) > 0 {
		offers = append(offers, dataOffer{"The model's own data", []string{}})
	}
	return offers
}

func (q query) askForData() error {
	question := &protocol.ShowMessageRequestParams{Type: protocol.MessageTypeInfo, Message: "Data for " + filepath.Base(q.File.Name)}
	choices := map[string][]string{}
	for _, offer := range q.dataOffers() {
		question.Actions, choices[offer.title] = append(question.Actions, protocol.MessageActionItem{Title: offer.title}), offer.paths
	}
	if len(choices) == 0 {
		q.server.show(protocol.MessageTypeWarning, "No file or folder near "+filepath.Base(q.File.Name)+" fits it. The setting csp.data can name any other.")
		return nil
	}
	var picked *protocol.MessageActionItem
	if _, err := q.server.conn.Call(q.ctx, protocol.MethodWindowShowMessageRequest, question, &picked); err != nil || picked == nil {
		return err
	}
	if data, offered := choices[picked.Title]; offered {
		q.server.workspace.ChooseData(q.URI, data)
	}
	return nil
}

// dataTitle says which data is in use, or invites a choice. It is empty for a model that takes no data.
func dataTitle(s *document.Syntax) string {
	if inUse := datasets.InUse(s); inUse != "" {
		return "Data: " + inUse
	}
	if slices.ContainsFunc(s.Names.Symbols, document.LeftToData) {
		return "Choose data…"
	}
	return ""
}

// takesData reports whether data could change the model, if only by overriding a default.
func takesData(s *document.Syntax) bool {
	return dataTitle(s) != "" || slices.ContainsFunc(s.Names.Symbols, func(symbol *resolve.Symbol) bool { return symbol.Kind == resolve.Param })
}

// dataPlace is where a model first takes data. The lens goes there, since the top line is too full for it in half a window.
func dataPlace(s *document.Syntax) diag.Span {
	var starts []int32
	for _, file := range s.DataFiles() {
		starts = append(starts, file.Span.Start)
	}
	if first := slices.IndexFunc(s.Names.Symbols, document.LeftToData); first >= 0 {
		starts = append(starts, s.Set.Own(s.Names.Symbols[first].Span).Start)
	}
	if len(starts) == 0 {
		return diag.Span{}
	}
	return diag.Span{Start: slices.Min(starts), End: slices.Min(starts)}
}
