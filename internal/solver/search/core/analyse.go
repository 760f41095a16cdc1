package core

// Conflict analysis walks the trail backwards from a conflict, replacing each literal of the conflict's level by
// its reason, until one is left: the first unique implication point. Literals on the same bound or the same small
// variable merge into one, so the nogood in progress is a table with one entry for each of those keys.

// A premise is the entry of one key: the strongest literal on it that the nogood in progress contains.
type premise struct {
	val   int64
	after int32 // one more than the position of the event that made it hold; 0 if the entry is empty
	seen  bool  // it is listed in touched
}

// A failure is a conflict whose reason has not been asked for yet.
type failure struct {
	cause   cause
	note    int32
	implied Literal
}

type analysis struct {
	conflict []Literal // with the failure's reason, literals that hold but cannot all hold
	failure  failure
	reason   []Literal
	scratch  []int64
	moment   int32 // the position of the event that is being explained

	premises []premise // by key
	touched  []Slot
	floor    int32 // the first position of the conflict's level
	open     int   // premises at or above the floor

	minimiser
	learned LearnedClause
}

// A LearnedClause is the result of conflict analysis, as a nogood. It is valid until the next conflict.
type LearnedClause struct {
	Nogood     []Literal // newest first; the first alone dates from the conflict's level
	Level      int       // at which the conflict arose
	Back       int       // the level at which all but the first literal hold
	Glue       int       // the number of levels that the literals date from
	Involved   []Slot    // all that the analysis met, beginning with those of the conflict set
	InConflict int       // how many of those are in the conflict set
}

// ConflictSet returns the literals that the last conflict found to be contradictory.
func (s *Solver) ConflictSet() []Literal {
	if s.failure.cause >= 0 {
		s.moment = present
		s.explainers[s.failure.cause].Explain(s, s.failure.implied, s.failure.note)
		s.conflict, s.reason = append(s.conflict, s.reason...), s.reason[:0]
		s.failure.cause = byKept
	}
	s.Work += int64(2 * len(s.conflict))
	return s.conflict
}

// startAnalysis enters the literals of the conflict as premises, and returns the newest position among them.
func (s *Solver) startAnalysis() (newest int32) {
	s.touched, s.floor, newest = s.touched[:0], present, never
	for _, f := range s.ConflictSet() {
		s.addPremise(f)
	}
	if s.Audit != nil {
		s.auditReason(s.conflict, False, present)
	}
	for _, key := range s.touched {
		newest = max(newest, s.premises[key].after-1)
	}
	return newest
}

func (s *Solver) addPremise(f Literal) {
	key := f.Slot.key()
	n := &s.premises[key]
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
		n.seen, s.touched = true, append(s.touched, key)
	}
	if at >= s.floor && n.after <= s.floor {
		s.open++
	}
	n.val, n.after = f.Val, at+1
}

func (s *Solver) premiseAt(key Slot) Literal {
	if key&setBit != 0 {
		return key.Var().In(uint64(s.premises[key].val))
	}
	return Literal{s.premises[key].val, key}
}

// resolve replaces the premise that the event at a position made hold, by that event's reason.
func (s *Solver) resolve(at int32) {
	key := s.trail[at].slot
	f := s.premiseAt(key)
	s.premises[key].after = 0
	s.open--
	implied := s.explain(at, f)
	if f.IsSet() {
		s.addPremise(key.Var().In(f.Mask() | ^implied.Mask()))
	}
	for _, g := range s.reason {
		s.addPremise(g)
	}
	s.reason = s.reason[:0]
}

// pass reports whether an event made a premise hold. Nothing newer will be asked about, so until relink the slot's history starts there.
func (s *Solver) pass(at int32) bool {
	key := s.trail[at].slot
	s.slots[key].last = at
	return s.premises[key].after == at+1
}

func (s *Solver) relink(from int32) {
	for at := from; int(at) < len(s.trail); at++ {
		s.slots[s.trail[at].slot].last = at
	}
	s.Work += int64(len(s.trail) - int(from))
}

func (s *Solver) endAnalysis() {
	for _, key := range s.touched {
		s.premises[key] = premise{}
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
	l := &s.learned
	l.Level, l.InConflict = int(s.trail[at].level), len(s.touched)
	s.floor, s.open = s.levels[l.Level-1].trail, 0
	for _, key := range s.touched {
		if s.premises[key].after > s.floor {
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
	l.Involved = s.touched
	l.Nogood = append(l.Nogood[:0], s.premiseAt(s.trail[at].slot))
	s.finishClause(s.trail[at].slot)
	if s.Audit != nil {
		s.Audit.Learnt(l.Nogood)
	}
	return l
}

// Learn keeps the last learned clause, and makes its first literal fail. The solver must have backtracked
// to below the learned clause's Level, but not below Back; to the root if the learned clause is a single literal.
func (s *Solver) Learn() {
	l := &s.learned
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

// Assumptions returns the variables of the assumed literals that the last conflict rests on.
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
