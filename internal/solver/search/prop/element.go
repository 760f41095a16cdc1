package prop

import (
	"math/bits"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// element is "result is the item that index selects", on bounds. There is an item for each label of the index.
type element struct {
	index  *Enum
	items  []core.Var
	result core.Var
}

// AddElement adds that result equals items[label of index]. If all are small, result must have every item's values.
func AddElement(s *core.Solver, index *Enum, items []core.Var, result core.Var) {
	e := element{index, items, result}
	var p core.Propagator = &e
	if places := placesIn(s, result, items); places != nil {
		p = &valueElement{e, places}
	}
	id := s.Add(p, core.PriorityFor(len(items)), false)
	index.onChange(s, id)
	s.OnChange(id, result)
	for _, item := range items {
		if !s.Fixed(item) {
			s.OnChange(id, item)
		}
	}
}

// An element's note is the label of the item that it narrowed, or this.
const narrowedResult = -1

func (e *element) Propagate(s *core.Solver) bool {
	for sign := range core.Slot(2) {
		result := e.result.Plus() + sign
		least := s.Min(result)
		greatest, live, last := least-1, 0, 0
		for page := range e.index.Pages {
			for set := e.index.Live(s, page); set != 0; set &= set - 1 {
				label := firstLabel(page, set)
				item := e.items[label].Plus() + sign
				s.Work++
				if s.Max(item) >= least {
					greatest, live, last = max(greatest, s.Max(item)), live+1, label
					continue
				}
				s.BecauseMax(item, s.Max(item))
				s.BecauseMin(result, s.Max(item)+1)
				if !s.Conclude(e.index.Is(label).Not()) {
					return false
				}
			}
		}
		if !s.Tighten(result, greatest, narrowedResult) {
			return false
		}
		if live == 1 && s.Holds(e.index.Is(last)) && !s.Tighten((e.items[last].Plus()+sign).Neg(), -least, int32(last)) {
			return false
		}
	}
	return true
}

func (e *element) Explain(s *core.Solver, f core.Literal, note int32) {
	sign := f.Slot - f.Var().Plus()
	if note != narrowedResult {
		s.Because(e.index.Is(int(note)))
		s.BecauseMax(e.result.Plus()+sign, f.Val)
		return
	}
	e.becauseEach(s, func(label int) core.Literal { return s.AtMost(e.items[label].Plus()+sign, f.Val) })
}

// becauseEach gives as the reason that each item either was not selected or met its literal.
func (e *element) becauseEach(s *core.Solver, literal func(label int) core.Literal) {
	s.Work += int64(len(e.items))
	for page := range e.index.Pages {
		gone, needed := e.index.goneThen(s, page), uint64(0)
		for set := e.index.all(page); set != 0; set &= set - 1 {
			switch f, bit := literal(firstLabel(page, set)), set&-set; {
			case s.HoldsAtRoot(f):
			case gone&bit != 0:
				needed |= bit
			default:
				s.Because(f)
			}
		}
		s.Because(e.index.Without(page, needed))
	}
}

// valueElement is element on small variables, where it is arc consistent.
type valueElement struct {
	element
	places []place
}

// A place is the bits that an item's values have in the result.
type place uint64

func placesIn(s *core.Solver, result core.Var, items []core.Var) []place {
	all, places := s.Values(result), make([]place, len(items))
	for i, item := range items {
		values := s.Values(item)
		if all == nil || values == nil {
			return nil
		}
		for bit, value := range all {
			if len(values) > 0 && values[0] == value {
				places[i], values = places[i]|1<<uint(bit), values[1:]
			}
		}
	}
	return places
}

// spread turns an item's values into the result's.
func (p place) spread(set uint64) (spread uint64) {
	if p&(p+p&-p) == 0 {
		return set << uint(bits.TrailingZeros64(uint64(p)))
	}
	for ; set != 0; p, set = p&(p-1), set>>1 {
		spread |= uint64(p&-p) & -(set & 1)
	}
	return spread
}

// gather turns the result's values into an item's.
func (p place) gather(set uint64) (gathered uint64) {
	if p&(p+p&-p) == 0 {
		return set & uint64(p) >> uint(bits.TrailingZeros64(uint64(p)))
	}
	for bit := uint64(1); p != 0; p, bit = p&(p-1), bit<<1 {
		if set&uint64(p&-p) != 0 {
			gathered |= bit
		}
	}
	return gathered
}

// A valueElement's note can also be this.
const narrowedIndex = -2

func (e *valueElement) Propagate(s *core.Solver) bool {
	result, supported, last := s.Mask(e.result), uint64(0), 0
	for page := range e.index.Pages {
		lost := uint64(0)
		for set := e.index.Live(s, page); set != 0; set &= set - 1 {
			s.Work++
			label := firstLabel(page, set)
			if common := e.places[label].spread(s.Mask(e.items[label])) & result; common != 0 {
				supported, last = supported|common, label
			} else {
				lost |= set & -set
			}
		}
		if !s.Narrow(e.index.Without(page, lost), narrowedIndex) {
			return false
		}
	}
	if !s.Narrow(e.result.In(supported), narrowedResult) {
		return false
	}
	return !s.Holds(e.index.Is(last)) || s.Narrow(e.items[last].In(e.places[last].gather(supported)), int32(last))
}

func (e *valueElement) Explain(s *core.Solver, f core.Literal, note int32) {
	switch note {
	case narrowedResult:
		e.becauseEach(s, func(label int) core.Literal { return e.items[label].NotIn(e.places[label].gather(^f.Mask())) })
	case narrowedIndex:
		result := s.MaskThen(e.result)
		page, set := e.index.excluded(f)
		for ; set != 0; set &= set - 1 {
			label := firstLabel(page, set)
			item, p := e.items[label], e.places[label]
			if had := p.spread(s.MaskThen(item)); had&(had-1) == 0 {
				s.Because(item.In(p.gather(had)))
				s.Because(e.result.NotIn(had))
			} else {
				s.Because(item.NotIn(p.gather(result)))
				s.Because(e.result.NotIn(uint64(p) &^ result))
			}
		}
	default:
		s.Because(e.index.Is(int(note)))
		s.Because(e.result.NotIn(e.places[note].spread(^f.Mask())))
	}
}
