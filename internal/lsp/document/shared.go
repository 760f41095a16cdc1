package document

import (
	"context"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/file/walk"
	"github.com/cspc-lang/cspc/internal/syntax/include"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A Meaning is a symbol of one model. A name in a shared file has a meaning in each model that includes the file.
type Meaning struct {
	*Syntax
	Symbol  *resolve.Symbol
	Mention diag.Span // by which it was found
}

// MeaningAt returns what the name at offset means in this model or, if nothing, in a model that includes it.
func (s *Syntax) MeaningAt(ctx context.Context, offset int32) (Meaning, bool) {
	if symbol, mention := s.Names.At(offset); symbol != nil {
		return Meaning{s, symbol, mention}, true
	}
	if _, isWord := s.WordAt(offset); !isWord || len(s.Names.Diagnostics) == 0 {
		return Meaning{}, false
	}
	for _, includer := range include.Includers(ctx, s.File.Name, s.Read) {
		if meaning, found := Parse(ctx, includer, s.Read).meaningIn(s.File, offset); found {
			return meaning, true
		}
	}
	return Meaning{}, false
}

// meaningIn returns what a name means that stands in one of the model's files.
func (s *Syntax) meaningIn(file *diag.File, offset int32) (Meaning, bool) {
	for _, own := range append(s.Set.Files(), s.File) {
		if include.SameFile(own.Name, file.Name) {
			joined := s.Set.Joined(diag.Location{File: own, Span: diag.Span{Start: offset, End: offset}})
			symbol, mention := s.Names.At(joined.Span.Start)
			return Meaning{s, symbol, mention}, symbol != nil
		}
	}
	return Meaning{}, false
}

// Everywhere returns a meaning, and the same name's in every nearby model that shares a file in which it is mentioned.
func (m Meaning) Everywhere(ctx context.Context) []Meaning {
	all := []Meaning{m}
	if m.Symbol.Kind == resolve.Local {
		return all
	}
	followed, parsed := map[string]bool{}, map[string]bool{walk.Resolve(m.File.Name): true}
	for i := 0; i < len(all); i++ {
		var last *diag.File
		for _, span := range append([]diag.Span{all[i].Symbol.Span}, all[i].Symbol.Uses...) {
			at := all[i].At(span)
			if at.File == last {
				continue
			}
			last = at.File
			identity := walk.Resolve(at.File.Name)
			if followed[identity] {
				continue
			}
			followed[identity] = true
			for _, includer := range include.Includers(ctx, at.File.Name, m.Read) {
				if parsed[walk.Resolve(includer.Name)] {
					continue
				}
				if meaning, found := Parse(ctx, includer, m.Read).meaningIn(at.File, at.Span.Start); found {
					all, parsed[walk.Resolve(includer.Name)] = append(all, meaning), true
				}
			}
		}
	}
	return all
}

// Mentions returns the declarations and uses of some meanings, each once, and with one File for each file.
func Mentions(meanings []Meaning, declarations bool) (mentions []diag.Location) {
	byIdentity, canonical := map[string]*diag.File{}, map[*diag.File]*diag.File{}
	seen := map[diag.Location]bool{}
	for _, m := range meanings {
		for _, span := range m.Symbol.Mentions() {
			at := m.At(span)
			if canonical[at.File] == nil {
				identity := walk.Resolve(at.File.Name)
				if byIdentity[identity] == nil {
					byIdentity[identity] = at.File
				}
				canonical[at.File] = byIdentity[identity]
			}
			at.File = canonical[at.File]
			if !seen[at] && (declarations || span != m.Symbol.Span) {
				seen[at], mentions = true, append(mentions, at)
			}
		}
	}
	return mentions
}
