// Package work measures effort in counted steps rather than seconds, so that a
// budgeted computation gives the same result on every run and every machine.
package work

import (
	"context"
	"errors"
	"math"
)

// One unit is about one step of an inner loop: ten nanoseconds, roughly.
const (
	Millisecond int64 = 100_000
	Second            = 1000 * Millisecond
	Unlimited   int64 = math.MaxInt64 / 2
)

// ErrExhausted is a meter's error once its budget is spent.
var ErrExhausted = errors.New("the work budget is spent")

// A Meter counts the work of one goroutine and tells it when to stop, because
// the budget is spent or the context is done.
type Meter struct {
	ctx    context.Context
	used   int64
	settle int64 // the value of used at which Spend next leaves its fast path
	limit  int64
	err    error

	parent  *Meter
	charged int64       // how much of used the parent has been told of
	pause   func() bool // set on a Task's meter; reports whether to go on
}

// New returns a meter that allows limit units of work.
func New(ctx context.Context, limit int64) *Meter {
	return &Meter{ctx: ctx, limit: limit}
}

// Within runs f under a meter that allows at most limit units, and charges m for them.
func (m *Meter) Within(limit int64, f func(*Meter)) {
	child := &Meter{ctx: m.ctx, limit: limit, parent: m}
	f(child)
	m.chargeFor(child, child.used-child.charged)
}

// chargeFor spends what another meter has. If the context has stopped that one, it stops m at once,
// so that a caller can tell by m.Err whether only the other's budget ended.
func (m *Meter) chargeFor(other *Meter, n int64) {
	if other.err != nil && !errors.Is(other.err, ErrExhausted) {
		m.settle = 0
	}
	m.Spend(n)
}

// Spend records n units and reports whether the work may go on.
// Once it has reported false it always does.
func (m *Meter) Spend(n int64) bool {
	m.used += n
	return m.used < m.settle || m.poll()
}

// Record is Spend for a caller that must not be paused just now. The next Spend takes account of it.
func (m *Meter) Record(n int64) { m.used += n }

func (m *Meter) poll() bool {
	if m.err == nil {
		m.err = m.reasonToStop()
	}
	if m.err != nil {
		m.settle = 0
		return false
	}
	m.settle = min(m.used+Millisecond, m.limit+1)
	if m.parent != nil {
		m.settle = min(m.settle, m.used+m.parent.settle-m.parent.used)
	}
	return true
}

func (m *Meter) reasonToStop() error {
	if m.parent != nil {
		owed := m.used - m.charged
		m.charged = m.used
		if !m.parent.Spend(owed) {
			return m.parent.err
		}
	}
	for m.used > m.limit {
		if m.pause == nil || !m.pause() {
			return ErrExhausted
		}
	}
	return m.ctx.Err()
}

// StopAfter lowers the limit, so that fewer than so many more units are allowed. It is not for a Task's meter.
func (m *Meter) StopAfter(units int64) {
	m.limit = min(m.limit, m.used+units-1)
	m.poll()
}

// Err returns why the meter stopped: ErrExhausted or the context's error. It is nil until then.
func (m *Meter) Err() error { return m.err }

// Used returns the work recorded so far.
func (m *Meter) Used() int64 { return m.used }

// Context returns the context that the meter watches.
func (m *Meter) Context() context.Context { return m.ctx }

// Stopped reports whether err says that work was cut short, rather than that it failed.
func Stopped(err error) bool {
	return errors.Is(err, ErrExhausted) || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}
