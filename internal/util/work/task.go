package work

import (
	"context"
	"iter"
)

// A Task is a computation that runs a slice of work at a time and keeps its
// state in between, so that competing methods can share a budget repeatably.
// Different tasks may be advanced on different goroutines at once.
type Task struct {
	meter  *Meter
	resume func() (struct{}, bool)
	stop   func()
}

// NewTask prepares run, which does nothing until the first Advance. The caller must Stop the task.
func NewTask(ctx context.Context, run func(*Meter)) *Task {
	task := &Task{meter: New(ctx, 0)}
	task.resume, task.stop = iter.Pull(func(yield func(struct{}) bool) {
		task.meter.pause = func() bool { return yield(struct{}{}) }
		run(task.meter)
	})
	return task
}

// Advance grants the task more work and reports whether it has returned.
// Work that it did beyond the last grant is taken off this one.
func (t *Task) Advance(budget int64) (done bool) {
	t.meter.limit = min(min(t.meter.limit, t.meter.used)+budget, Unlimited)
	_, paused := t.resume()
	return !paused
}

// AdvanceUnder is Advance, and charges m for the work.
func (t *Task) AdvanceUnder(m *Meter, budget int64) (done bool) {
	before := t.Used()
	done = t.Advance(budget)
	m.chargeFor(t.meter, 1+t.Used()-before)
	return done
}

// Pause ends the current Advance early, and is for the task itself to call.
// It returns at the next one, or reports false if the task is stopped instead.
func (t *Task) Pause() bool { return t.meter.pause() }

// Meter returns the meter that the task runs under.
func (t *Task) Meter() *Meter { return t.meter }

// Used returns the work that the task has done.
func (t *Task) Used() int64 { return t.meter.used }

// Stop makes a paused task's meter report ErrExhausted, and waits for the task to return.
func (t *Task) Stop() { t.stop() }
