package count

// A learningPolicy decides whether conflicts are worth analysing. Learned clauses that jump over no pending choice
// cut off little that the walk would come to again, and cost many times what a plain dead end does.
type learningPolicy struct {
	worth   float64 // how many pending choices recent clauses jumped over, on average
	skipped int
}

func (p *learningPolicy) worthwhile() bool {
	const leastWorth = 0.6
	return p.worth > leastWorth
}

// analyseConflict weighs the variables of the conflict, and perhaps analyses it.
func (w *Walker) analyseConflict() {
	const sampling, memory, longJump = 32, 32, 8
	w.learned = nil
	if w.Refuted() {
		return
	}
	for _, f := range w.ConflictSet() {
		w.weights.Bump(w.Owner[f.Var()])
	}
	w.weights.Age()
	w.skipped++
	if !w.worthwhile() && w.skipped < sampling {
		return
	}
	w.skipped = 0
	w.learned = w.Analyse(0)
	if w.learned == nil {
		return
	}
	jump := w.pendingAt(w.learned.Level-1) - w.pendingAt(w.learned.Back)
	w.worth += (float64(min(jump, longJump)) - w.worth) / memory
	if jump == 0 && !w.worthwhile() {
		w.learned = nil
	}
}

// addLearned learns from the conflict that was just backtracked from, and reports whether there may still be solutions at this level.
func (w *Walker) addLearned() bool {
	learned := w.learned
	switch {
	case w.Refuted() || learned != nil && learned.Level <= w.Level():
		w.failed = true
		return false
	case learned == nil:
		return true
	}
	w.learned = nil
	w.stats.Learnt++
	w.Learn()
	if w.worthwhile() {
		w.reduction.ReduceIfDue(w.Solver)
	} else if w.Learnt() > w.Vars()+w.Level() {
		w.Reduce()
	}
	return w.settle()
}
