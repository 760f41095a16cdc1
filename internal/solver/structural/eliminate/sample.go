package eliminate

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/structural/tally"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Sample draws a solution, each with the same chance. The pass up must have counted.
// Each block takes a labelling with a chance in proportion to its extensions, under the labels above it.
func (s *Messages) Sample(m *work.Meter, random *rand.Rand) ([]int64, error) {
	r, domains := s.run, s.run.Domains
	r.Meter, r.Domains, s.separatorFixed = m, slices.Clone(domains), true
	defer func() { r.Domains, s.separatorFixed = domains, false }()
	values := make([]int64, len(domains))
	for i := 0; i < len(s.blocks) && r.Err() == nil; i++ {
		var ticket *big.Int
		var weight big.Int
		s.scan(i, everyRow, func(row int32) bool {
			if ticket == nil {
				ticket = tally.Below(random, s.messages[i].counts.At(row))
			}
			return ticket.Sub(ticket, weight.SetBits(s.multiplier.Product(s.childCounts()))).Sign() >= 0
		})
		for _, v := range s.blocks[i].Vars {
			r.Domains[v] = s.words.Make(len(domains[v]))
			r.Domains[v].Add(r.Labels[v])
			values[v] = r.Values[v].At(r.Labels[v])
		}
	}
	return values[:s.declared], r.Err()
}
