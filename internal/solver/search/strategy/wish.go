package strategy

import (
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
)

// Wish goes back to the root, and makes some values the ones to try first.
func (s *Searcher) Wish(hints []engine.Hint) {
	s.Rewind(0)
	s.Work += int64(len(hints))
	for _, hint := range hints {
		s.phases[encode.Var(hint.Var)] = hint.Value
	}
}
