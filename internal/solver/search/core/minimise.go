package core

// maxDepth bounds the search for a proof that a literal is redundant.
const maxDepth = 24

// A redundancy is what minimisation has found out about one event.
type redundancy struct {
	stamp  uint32
	proved bool
	val    int64 // if proved, the literal that the nogood implies
}

type minimiser struct {
	minimising   bool
	stamp        uint32
	redundancies []redundancy // by position
	earliest     []struct {
		stamp uint32
		at    int32
	} // by level, the oldest event that the nogood might rest on
	allowance int64 // the value of Work at which to give up
}

// finishClause adds the premises other than the first to the nogood, without what follows from the rest.
func (s *Solver) finishClause(first Slot) {
	l := &s.learned
	s.startMinimising()
	newest := int32(never)
	s.minimising = true
	for _, key := range s.touched {
		if key == first || s.premises[key].after == 0 {
			continue
		}
		if f, at := s.essentialPart(s.premiseAt(key), s.premises[key].after-1); at != never {
			l.Nogood = append(l.Nogood, f)
			if last := len(l.Nogood) - 1; at > newest {
				newest, l.Nogood[1], l.Nogood[last] = at, f, l.Nogood[1]
			}
		}
	}
	s.minimising = false
	s.stamp++
	l.Back, l.Glue = 0, 1
	for _, f := range l.Nogood[1:] {
		level := s.trail[s.since(f)].level
		l.Back = max(l.Back, int(level))
		if s.earliest[level].stamp != s.stamp {
			s.earliest[level].stamp = s.stamp
			l.Glue++
		}
	}
}

func (s *Solver) startMinimising() {
	s.stamp++
	if s.stamp > 1<<31 {
		s.stamp = 1
		clear(s.redundancies)
		clear(s.earliest)
	}
	s.redundancies, s.earliest = atLeast(s.redundancies, len(s.trail)), atLeast(s.earliest, len(s.levels)+1)
	for _, key := range s.touched {
		if s.premises[key].after == 0 {
			continue
		}
		for f, at := s.premiseAt(key), s.premises[key].after-1; at != never; f, at = s.remainder(f, at) {
			if e := &s.earliest[s.trail[at].level]; e.stamp != s.stamp || at < e.at {
				e.stamp, e.at = s.stamp, at
			}
		}
	}
	s.allowance = s.Work + 500 + 50*int64(len(s.touched))
}

func atLeast[T any](items []T, n int) []T {
	if len(items) < n {
		items = append(items, make([]T, 2*n-len(items))...)
	}
	return items
}

// remainder returns what of f held before the event that completed it, and since when.
func (s *Solver) remainder(f Literal, at int32) (Literal, int32) {
	if !f.IsSet() {
		return True, never
	}
	e := &s.trail[at]
	f = f.Var().In(f.Mask() | uint64(e.old))
	for at = e.prev; at != never && f.followsFrom(s.trail[at].old); {
		at = s.trail[at].prev
	}
	return f, at
}

// essentialPart returns the part of a premise that does not follow from older premises, and since when it holds.
func (s *Solver) essentialPart(f Literal, at int32) (essential Literal, since int32) {
	essential, since = f, never
	for ; at != never; f, at = s.remainder(f, at) {
		if !s.redundant(f, at, 0) {
			since = max(since, at)
		} else if f.IsSet() {
			essential = f.Var().In(essential.Mask() | uint64(s.trail[at].old&^f.Val))
		}
	}
	return essential, since
}

// redundant reports whether what the event at a position did for f follows from premises that are older.
func (s *Solver) redundant(f Literal, at int32, depth int) bool {
	e, v := &s.trail[at], &s.redundancies[at]
	if f.IsSet() {
		f = f.Var().In(f.Mask() | ^uint64(e.old))
	}
	if v.stamp == s.stamp && (!v.proved || f.followsFrom(v.val)) {
		return v.proved
	}
	first := s.earliest[e.level]
	if e.cause == byDecision || first.stamp != s.stamp || first.at >= at || depth > maxDepth || s.Work > s.allowance {
		return false
	}
	start := len(s.reason)
	implied, proved := s.explain(at, f), true
	for i := start; i < len(s.reason) && proved; i++ {
		proved = s.covered(s.reason[i], at, depth)
	}
	s.reason = s.reason[:start]
	*v = redundancy{s.stamp, proved, implied.Val}
	return proved
}

// covered reports whether f follows from premises that are older than a position.
func (s *Solver) covered(f Literal, before int32, depth int) bool {
	switch n := &s.premises[f.Slot.key()]; {
	case n.after == 0:
	case f.IsSet():
		f = f.Var().In(f.Mask() | ^uint64(n.val))
	case n.val <= f.Val && (n.after <= before || n.after > s.floor):
		return true
	}
	for at := s.since(f); at != never; f, at = s.remainder(f, at) {
		if !s.redundant(f, at, depth+1) {
			return false
		}
	}
	return true
}
