package insight

import (
	"fmt"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/blocks"
	"github.com/cspc-lang/cspc/internal/lsp/markdown"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// block says which block the variables are in, or how their component falls into blocks.
func (s variables) block() string {
	d := s.report.Components[s.report.ComponentOf(s.from)].Blocks
	if d == nil {
		return ""
	}
	at := d.BlockOf(s.from)
	switch {
	case at >= 0 && len(s.among(d.Blocks[at])) == s.count():
		return markdown.Text(fmt.Sprintf("%s, with %s; one of %s", d.Name(at), wording.Count(len(d.Blocks[at]), "variable"), wording.Thousands(len(d.Blocks))))
	case len(s.among(d.Shared)) == s.count():
		return markdown.Text("none; shared by " + d.Count())
	}
	return markdown.Text(d.Count()+", tied by ") + d.Ties()
}

// ties says which blocks a statement holds together, if any.
func (a *Analysis) ties(statement *ground.Statement) string {
	for i := range a.report.Components {
		d := a.report.Components[i].Blocks
		if d != nil && slices.ContainsFunc(d.Linking, func(l blocks.Link) bool { return l.Statement == statement }) {
			return markdown.Text(d.Count()) + "; without " + d.Ties() + " they fall apart"
		}
	}
	return ""
}
