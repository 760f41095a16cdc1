package prop

import "github.com/cspc-lang/cspc/internal/solver/search/core"

// lookup is "result is a function of index", arc consistent. Unlike a table, whose size would be the square
// of the index's, it keeps for each page of the index which of its values lead to each result.
type lookup struct {
	index, result *Enum
	byPage        [][]preimage
	reached       []uint64 // scratch, by page of the result
}

// A preimage is the values on one page of the index that have one result.
type preimage struct {
	values     uint64
	resultBit  uint64
	resultPage int
}

// AddLookup adds that result has the label resultOf(label of index). A negative label rules that value of index out.
func AddLookup(s *core.Solver, index, result *Enum, resultOf func(label int) int32) {
	l := &lookup{index, result, make([][]preimage, len(index.Pages)), make([]uint64, len(result.Pages))}
	places := make([]int, len(result.Values)) // by result: where it was last put among a page's preimages
	for page := range index.Pages {
		var preimages []preimage
		for set := index.all(page); set != 0; set &= set - 1 {
			label := resultOf(firstLabel(page, set))
			if label < 0 {
				s.Require(index.Without(page, set&-set))
				continue
			}
			resultPage, resultBit := result.Place(int(label))
			if at := places[label]; at >= len(preimages) || preimages[at].resultPage != resultPage || preimages[at].resultBit != resultBit {
				places[label], preimages = len(preimages), append(preimages, preimage{0, resultBit, resultPage})
			}
			preimages[places[label]].values |= set & -set
		}
		l.byPage[page] = preimages
	}
	id := s.Add(l, core.Moderate, false)
	index.onChange(s, id)
	result.onChange(s, id)
	s.Work += int64(2 * len(index.Values))
}

func (l *lookup) Propagate(s *core.Solver) bool {
	clear(l.reached)
	for page, preimages := range l.byPage {
		live, lost := l.index.Live(s, page), uint64(0)
		s.Work++
		if live == 0 {
			continue
		}
		for _, p := range preimages {
			switch {
			case p.values&live == 0:
			case l.result.Live(s, p.resultPage)&p.resultBit == 0:
				lost |= p.values & live
			default:
				l.reached[p.resultPage] |= p.resultBit
			}
		}
		s.Work += int64(len(preimages) / 4)
		if lost != 0 && !s.Narrow(l.index.Without(page, lost), narrowedIndex) {
			return false
		}
	}
	for page, reached := range l.reached {
		if lost := l.result.Live(s, page) &^ reached; lost != 0 && !s.Narrow(l.result.Without(page, lost), narrowedResult) {
			return false
		}
	}
	return true
}

func (l *lookup) Explain(s *core.Solver, f core.Literal, note int32) {
	if note == narrowedIndex {
		page, lost := l.index.excluded(f)
		s.Work += int64(len(l.byPage[page]) / 2)
		for _, p := range l.byPage[page] {
			if p.values&lost != 0 {
				s.Because(l.result.Without(p.resultPage, p.resultBit))
			}
		}
		return
	}
	resultPage, lost := l.result.excluded(f)
	for page, preimages := range l.byPage {
		var leading uint64
		for _, p := range preimages {
			if p.resultPage == resultPage && p.resultBit&lost != 0 {
				leading |= p.values
			}
		}
		s.Work += int64(1 + len(preimages)/4)
		if leading != 0 {
			s.Because(l.index.Without(page, leading))
		}
	}
}
