package core

// A need is the strongest fact of one key that the nogood under construction rests on.
type need struct {
	val   int64
	after int32 // one more than the position of the event that made it hold; 0 if there is no need
	seen  bool  // it is listed in needed
}

// A failure is a conflict whose reason has not been asked for yet.
type failure struct {
	cause   cause
	note    int32
	implied Literal
}

type analysis struct {
	conflict []Literal // with the failure's reason, facts that hold but cannot all hold
	failure  failure
	reason   []Literal
	scratch  []int64
	moment   int32 // the position of the event that is being explained

	needs  []need // by key
	needed []Slot
	floor  int32 // the first position of the conflict's level
	open   int   // needs at or above the floor

	minimiser
	lesson LearnedClause
}

// A LearnedClause is what a conflict teaches. It is valid until the next conflict.
type LearnedClause struct {
	Nogood   []Literal // newest first; the first alone dates from the conflict's level
	Level    int       // at which the conflict arose
	Back     int       // the level at which all but the first fact hold
	Glue     int       // the number of levels that the facts date from
	Involved []Slot    // all that the analysis met, beginning with the Culprits
	Culprits int       // how many the constraint that failed named
}

// Culprits returns the facts that the last conflict found to be contradictory.
func (s *Solver) Culprits() []Literal {
	if s.failure.cause >= 0 {
		s.moment = present
		s.explainers[s.failure.cause].Explain(s, s.failure.implied, s.failure.note)
		s.conflict, s.reason = append(s.conflict, s.reason...), s.reason[:0]
		s.failure.cause = byKept
	}
	s.Work += int64(2 * len(s.conflict))
	return s.conflict
}

// startAnalysis needs the facts of the conflict, and returns the newest position among them.
func (s *Solver) startAnalysis() (newest int32) {
	s.needed, s.floor, newest = s.needed[:0], present, never
	for _, f := range s.Culprits() {
		s.require(f)
	}
	if s.Audit != nil {
		s.auditReason(s.conflict, False, present)
	}
	for _, key := range s.needed {
		newest = max(newest, s.needs[key].after-1)
	}
	return newest
}

func (s *Solver) require(f Literal) {
	key := f.Slot.key()
	n := &s.needs[key]
	if n.after > 0 {
		if f.followsFrom(n.val) {
			return
		}
		f = f.and(Literal{n.val, key})
	}
	at := s.since(f)
	if at == never {
		return
	}
	if !n.seen {
		n.seen, s.needed = true, append(s.needed, key)
	}
	if at >= s.floor && n.after <= s.floor {
		s.open++
	}
	n.val, n.after = f.Val, at+1
}

func (s *Solver) neededFact(key Slot) Literal {
	if key&setBit != 0 {
		return key.Var().In(uint64(s.needs[key].val))
	}
	return Literal{s.needs[key].val, key}
}

// resolve replaces the need that the event at a position met by that event's reason.
func (s *Solver) resolve(at int32) {
	key := s.trail[at].slot
	f := s.neededFact(key)
	s.needs[key].after = 0
	s.open--
	implied := s.explain(at, f)
	if f.IsSet() {
		s.require(key.Var().In(f.Mask() | ^implied.Mask()))
	}
	for _, g := range s.reason {
		s.require(g)
	}
	s.reason = s.reason[:0]
}

// pass reports whether an event met a need. Nothing newer will be asked about, so until relink the slot's history starts there.
func (s *Solver) pass(at int32) bool {
	key := s.trail[at].slot
	s.slots[key].last = at
	return s.needs[key].after == at+1
}

func (s *Solver) relink(from int32) {
	for at := from; int(at) < len(s.trail); at++ {
		s.slots[s.trail[at].slot].last = at
	}
	s.Work += int64(len(s.trail) - int(from))
}

func (s *Solver) endAnalysis() {
	for _, key := range s.needed {
		s.needs[key] = need{}
	}
}

// Analyse resolves the last conflict to its first unique implication point. It returns nil
// if the conflict rests on no level above base; if it rests on none at all, the solver is Refuted.
func (s *Solver) Analyse(base int) *LearnedClause {
	if s.refuted {
		return nil
	}
	at := s.startAnalysis()
	defer s.endAnalysis()
	if at == never || int(s.trail[at].level) <= base {
		s.refuted = at == never
		return nil
	}
	l := &s.lesson
	l.Level, l.Culprits = int(s.trail[at].level), len(s.needed)
	s.floor, s.open = s.levels[l.Level-1].trail, 0
	for _, key := range s.needed {
		if s.needs[key].after > s.floor {
			s.open++
		}
	}
	for ; ; at-- {
		if s.pass(at) {
			if s.open == 1 {
				break
			}
			s.resolve(at)
		}
	}
	defer s.relink(at)
	l.Involved = s.needed
	l.Nogood = append(l.Nogood[:0], s.neededFact(s.trail[at].slot))
	s.finishLesson(s.trail[at].slot)
	if s.Audit != nil {
		s.Audit.Learnt(l.Nogood)
	}
	return l
}

// Learn keeps the last lesson, and makes its first fact fail. The solver must have backtracked
// to below the lesson's Level, but not below Back; to the root if the lesson is a single fact.
func (s *Solver) Learn() {
	l := &s.lesson
	f := l.Nogood[0].Not()
	if len(l.Nogood) == 1 && len(s.levels) == 0 {
		s.Require(f)
		return
	}
	if len(l.Nogood) == 1 {
		s.Conclude(f)
		return
	}
	clause := s.store(l.Nogood, l.Glue)
	s.learnt++
	s.attach(clause)
	if !s.Holds(f) {
		s.apply(f, f.Slot.key(), byClause, clause)
	}
}

// Assumptions returns the variables of the assumed facts that the last conflict rests on.
func (s *Solver) Assumptions() (vars []Var) {
	if s.refuted {
		return nil
	}
	defer s.endAnalysis()
	defer s.relink(0)
	for at := s.startAnalysis(); at >= 0; at-- {
		switch e := &s.trail[at]; {
		case !s.pass(at):
		case e.cause == byDecision:
			vars = append(vars, e.slot.Var())
		default:
			s.resolve(at)
		}
	}
	return vars
}
