package andor

import (
	"encoding/binary"

	"github.com/cspc-lang/cspc/internal/solver/structural/network"
	"github.com/cspc-lang/cspc/internal/solver/structural/tally"
)

// An entry is what is known of a block and all below it, under one labelling of its separator.
// Propagation cannot spoil it: once the separator is fixed, whatever was removed below is in no solution.
type entry struct {
	best  *witness
	floor uint64 // without a best: no solution costs less
	count tally.Count
}

// A cache keeps entries in two generations. When the newer fills its half of the
// memory the older is dropped, and what is still in use has moved up by then.
// A nil cache remembers nothing.
type cache struct {
	run          *network.Run
	newer, older map[string]entry
	bytes        float64 // of the newer
	key          []byte
}

func newCache(r *network.Run) *cache { return &cache{run: r, newer: map[string]entry{}} }

func (c *cache) clear() {
	if c != nil {
		*c = *newCache(c.run)
	}
}

func (c *cache) keyOf(n *node) []byte {
	c.key = binary.AppendUvarint(c.key[:0], uint64(n.id))
	for _, v := range n.Separator {
		c.key = binary.AppendUvarint(c.key, uint64(c.run.Labels[v]))
	}
	c.run.Spend(int64(8 + len(n.Separator)/3))
	return c.key
}

func (c *cache) get(n *node) (e entry, seen bool) {
	if c == nil {
		return e, false
	}
	key := c.keyOf(n)
	e, seen = c.newer[string(key)]
	if !seen {
		e, seen = c.older[string(key)]
		if seen {
			c.put(n, e)
		}
	}
	if seen {
		c.run.Stats.CacheHits++
	}
	return e, seen
}

func (c *cache) put(n *node, e entry) {
	if c == nil {
		return
	}
	// A slot of a map that has just grown, and the share of what is not yet taken that one generation may have.
	const slotBytes, share = 144, 0.4
	key := c.keyOf(n)
	bytes := float64(slotBytes + len(key) + 8*cap(e.count))
	if e.best != nil {
		bytes += float64(e.best.bytes())
	}
	room := share * (c.run.Ledger.Limit() - c.run.Ledger.Taken)
	if c.bytes+bytes > room {
		c.newer, c.older, c.bytes = map[string]entry{}, c.newer, 0
	}
	if bytes <= room {
		c.newer[string(key)] = e
		c.bytes += bytes
		c.run.Spend(20)
	}
}
