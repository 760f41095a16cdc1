package prop

import "github.com/cspc-lang/cspc/internal/solver/search/core"

// atMostGreatest is "result is at most the greatest of the items". With result >= each item it is a maximum.
type atMostGreatest struct {
	result core.Slot
	items  []core.Slot
}

const loweredResult = -1

// AddAtMostGreatest adds that result is at most the greatest of the items.
func AddAtMostGreatest(s *core.Solver, result core.Slot, items []core.Slot) {
	id := s.Add(&atMostGreatest{result, items}, core.PriorityFor(len(items)), false)
	s.OnMax(id, result.Neg())
	for _, item := range items {
		s.OnMax(id, item)
	}
}

func (g *atMostGreatest) Propagate(s *core.Solver) bool {
	least, most := s.Min(g.result), s.Max(g.result)
	greatest, able, last := s.Max(g.items[0]), 0, 0
	for i, item := range g.items {
		s.Work++
		if top := s.Max(item); top >= least {
			greatest, able, last = max(greatest, top), able+1, i
			if able > 1 && greatest >= most {
				return true
			}
		}
	}
	if able == 0 {
		return s.Tighten(g.result, least-1, loweredResult)
	}
	return s.Tighten(g.result, greatest, loweredResult) && (able > 1 || s.Tighten(g.items[last].Neg(), -least, int32(last)))
}

func (g *atMostGreatest) Explain(s *core.Solver, f core.Literal, note int32) {
	bound := f.Val
	if note != loweredResult {
		bound = ^f.Val
		for i, item := range g.items {
			if i != int(note) {
				bound = max(bound, s.MaxThen(item))
			}
		}
		s.BecauseMin(g.result, bound+1)
	}
	for i, item := range g.items {
		if i != int(note) {
			s.BecauseMax(item, bound)
		}
	}
}
