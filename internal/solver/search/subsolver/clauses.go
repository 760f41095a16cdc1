package subsolver

import (
	"iter"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// A clauseList is nogoods, each after a cell with its length and glue.
type clauseList []core.Literal

// maxUnread is the most literals that wait for one subsolver; further clauses pass it by.
const maxUnread = 1 << 18

// Export passes on a nogood that holds of every solution that beats the best, unless it has a variable that the subsolver added.
func (c *Context) Export(nogood []core.Literal, glue int) {
	if c.sharedVars > 0 && !slices.ContainsFunc(nogood, func(f core.Literal) bool { return int(f.Var()) >= c.sharedVars }) {
		c.learned = append(append(c.learned, core.Literal{Val: int64(glue), Slot: core.Slot(len(nogood))}), nogood...)
	}
}

// Imports yields the nogoods that the others have exported since it was last called, with their glue. They may be reordered.
func (c *Context) Imports() iter.Seq2[[]core.Literal, int] {
	return func(yield func([]core.Literal, int) bool) {
		rest := c.inbox
		c.inbox, c.imports = nil, c.sharedVars > 0
		for len(rest) > 0 && yield(slices.Clip(rest[1:][:rest[0].Slot]), int(rest[0].Val)) {
			rest = rest[1+rest[0].Slot:]
		}
	}
}

func (c *Context) receive(clauses clauseList) {
	if c.imports && len(c.inbox) < maxUnread {
		c.inbox = append(c.inbox, clauses...)
	}
}
