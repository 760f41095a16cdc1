package count

// A learningPolicy decides whether conflicts are worth analysing. Lessons that jump over no pending choice
// cut off little that the walk would come to again, and cost many times what a plain dead end does.
type learningPolicy struct {
	worth   float64 // how many pending choices recent lessons jumped over, on average
	skipped int
}

func (p *learningPolicy) keen() bool { return p.worth > 0.6 }

// study weighs the variables of the conflict, and perhaps analyses it.
func (w *Walker) study() {
	const sampling, memory, longJump = 32, 32, 8
	w.lesson = nil
	if w.Refuted() {
		return
	}
	for _, f := range w.Culprits() {
		w.weights.Bump(w.Owner[f.Var()])
	}
	w.weights.Age()
	if w.skipped++; !w.keen() && w.skipped < sampling {
		return
	}
	w.skipped = 0
	if w.lesson = w.Analyse(0); w.lesson == nil {
		return
	}
	jump := w.pendingAt(w.lesson.Level-1) - w.pendingAt(w.lesson.Back)
	if w.worth += (float64(min(jump, longJump)) - w.worth) / memory; jump == 0 && !w.keen() {
		w.lesson = nil
	}
}

// applyLesson learns from the conflict that was just backtracked from, and reports whether there may still be solutions at this level.
func (w *Walker) applyLesson() bool {
	lesson := w.lesson
	switch {
	case w.Refuted() || lesson != nil && lesson.Level <= w.Level():
		w.failed = true
		return false
	case lesson == nil:
		return true
	}
	w.lesson = nil
	w.stats.Learnt++
	w.Learn()
	if w.keen() {
		w.tidier.Tidy(w.Solver)
	} else if w.Learnt() > w.Vars()+w.Level() {
		w.Reduce()
	}
	return w.settle()
}
