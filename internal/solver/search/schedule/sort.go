package schedule

import (
	"cmp"
	"slices"
)

// A direction is the way that time runs.
type direction uint8

const (
	forward direction = iota
	backward
)

// before returns the arcs from the activities that come first in a direction.
func (a *activity) before(d direction) []arc {
	if d == forward {
		return a.preds
	}
	return a.succs
}

// A sorter orders activities by time.
type sorter struct {
	*model
	spare  []int32
	counts []int32
	placed []bool
}

func newSorter(m *model) *sorter {
	n := len(m.activities)
	return &sorter{model: m, spare: make([]int32, n), placed: make([]bool, n)}
}

// sort is stable. With repair, it then moves each activity's predecessors in front of it, which the keys may not ensure.
func (s *sorter) sort(order []int32, keys []int64, d direction, repair bool) {
	const mostKeysEach = 16
	least, most := slices.Min(keys), slices.Max(keys)
	if most-least > int64(mostKeysEach*len(order)) {
		slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(keys[a], keys[b]) })
	} else {
		s.counts = append(s.counts[:0], make([]int32, most-least+2)...)
		for _, key := range keys {
			s.counts[key-least+1]++
		}
		for i := range most - least {
			s.counts[i+1] += s.counts[i]
		}
		copy(s.spare, order)
		for _, v := range s.spare {
			at := &s.counts[keys[v]-least]
			order[*at] = v
			*at++
		}
	}
	if repair {
		copy(s.spare, order)
		clear(s.placed)
		order = order[:0]
		for _, v := range s.spare {
			order = s.place(order, v, d)
		}
	}
}

func (s *sorter) place(order []int32, v int32, d direction) []int32 {
	if s.placed[v] {
		return order
	}
	s.placed[v] = true
	for _, a := range s.activities[v].before(d) {
		order = s.place(order, a.other, d)
	}
	return append(order, v)
}
