package workspace

import (
	"maps"
	"slices"

	"go.lsp.dev/uri"
)

// ChooseData gives a model other data than its own, or with no paths its own again. The choice outlasts the closing of the document.
func (w *Workspace) ChooseData(at uri.URI, paths []string) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.chosen[w.modelKey(at)] = paths
	w.applyChoices()
}

// ConfigureData takes the data of each model, by the model's path, from the settings. Only an entry that changes overrides ChooseData.
func (w *Workspace) ConfigureData(byModel map[string][]string) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	configured := map[uri.URI][]string{}
	for model, paths := range byModel {
		configured[uri.File(model)] = paths
	}
	for _, model := range slices.Concat(slices.Collect(maps.Keys(configured)), slices.Collect(maps.Keys(w.configured))) {
		if !slices.Equal(configured[model], w.configured[model]) {
			w.chosen[model] = configured[model]
		}
	}
	w.configured = configured
	w.applyChoices()
}

func (w *Workspace) modelKey(at uri.URI) uri.URI { return uri.File(w.pathOf(at)) }

func (w *Workspace) applyChoices() {
	for at, d := range w.documents {
		if data := w.chosen[w.modelKey(at)]; !slices.Equal(data, d.current.Data) {
			d.advance(d.current.reloaded(data))
		}
	}
}
