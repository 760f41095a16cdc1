package explain

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// patience is the work that a question about a part of the conflict gets at first.
func (c *Conflict) patience() int64 {
	const least, proofs = work.Second / 10, 3
	return max(least, proofs*c.proof)
}

// DropStatements tries a large conflict without each of its loops in turn, the longest first. One question can so drop thousands of entries.
func (c *Conflict) DropStatements(m *work.Meter) error {
	const fewEntries = 32
	if c.Minimal || c.cycle != nil || c.dropped || len(c.Entries) < fewEntries {
		return nil
	}
	c.dropped = true
	sizes := map[*ground.Statement]int{}
	var statements []*ground.Statement
	for _, entry := range c.Entries {
		statement := c.Model.Instances[entry].Statement
		sizes[statement]++
		if sizes[statement] == fewEntries {
			statements = append(statements, statement)
		}
	}
	slices.SortStableFunc(statements, func(a, b *ground.Statement) int { return sizes[b] - sizes[a] })
	parts := newEntryExtractor(declared(c.Model))
	for _, statement := range statements {
		rest := slices.DeleteFunc(slices.Clone(c.Entries), func(entry int32) bool { return c.Model.Instances[entry].Statement == statement })
		if len(rest) == 0 || len(rest) == len(c.Entries) {
			continue
		}
		p, _ := parts.cut(m, rest)
		d := newDecider(p, nil)
		d.afreshLeads = c.afreshLed
		found, err := d.decide(m, rest, c.patience())
		if err != nil {
			return err
		}
		if found.status == contradictory {
			c.Entries = found.core
		}
	}
	return nil
}
