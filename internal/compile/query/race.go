package query

import (
	"errors"
	"math"

	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A forecast is what a pass over a part's join tree should take.
type forecast struct {
	work  float64 // infinite if the tree is not to be tried
	cheap bool    // so little that no other way need be tried first
}

// The work by which the join tree and the other way are chosen and take turns.
const (
	forecastWork, forecastWorkPerItem = 100 * work.Millisecond, 500

	cheapWork, cheapSetups = float64(300 * work.Millisecond), 64
	overrun                = 16                         // how many times its forecast a cheap tree may take alone
	reachableWork          = float64(100 * work.Second) // a forecast above this is hopeless, though it may be far too high
	worstOverestimate      = 2048

	turn  = 5 * work.Millisecond
	favor = 8 // how many times the other's turn the more promising way gets
)

func (p *part) forecast(m *work.Meter) forecast {
	if known := p.foreseen.Load(); known != nil {
		return *known
	}
	f := forecast{work: math.Inf(1)}
	switch method := p.options.Method; {
	case !p.Finite():
	case method == engine.KTree || method == engine.Cluster:
		f = forecast{float64(work.Unlimited / overrun / 2), true}
	case method == engine.Auto:
		m.Within(forecastWork+forecastWorkPerItem*p.size(), func(m *work.Meter) {
			options := engine.Options{Memory: p.options.Memory, GroupSize: p.options.GroupSize}
			if p.analysis.Dense(m, engine.Solving, options) {
				return
			}
			for _, e := range p.analysis.Estimates(m, engine.Solving, options) {
				if (e.Method == engine.Tree || e.Method == engine.Cluster) && e.Memory <= worstOverestimate*float64(options.Memory) {
					f = forecast{e.Work, e.Work <= cheapWork+cheapSetups*e.Setup}
				}
			}
		})
	}
	if m.Err() == nil {
		p.foreseen.Store(&f)
	}
	return f
}

// A way answers a question about a part, and keeps the answer where its maker can find it.
type way func(*work.Meter) error

// untilRefused returns a way that does not fill the memory a second time.
func untilRefused(w way) way {
	var refusal error
	return func(m *work.Meter) error {
		if refusal != nil {
			return refusal
		}
		err := w(m)
		if errors.As(err, new(*engine.MemoryError)) {
			refusal = err
		}
		return err
	}
}

// tryTree reports whether a cheap join tree answers within its forecast.
func (p *part) tryTree(m *work.Meter, byTree way) (answered bool, err error) {
	f := p.forecast(m)
	if !f.cheap {
		return false, m.Err()
	}
	m.Within(int64(overrun*(f.work+cheapWork)), func(m *work.Meter) { err = byTree(m) })
	if gaveUp(err) && m.Err() == nil {
		return false, nil
	}
	return err == nil, err
}

func gaveUp(err error) bool {
	return errors.Is(err, work.ErrExhausted) || errors.As(err, new(*engine.MemoryError))
}

// race has the join tree and another way take turns, until one answers. The tree is favoured where every solution must be counted.
func (p *part) race(m *work.Meter, counting bool, byTree, otherwise way) error {
	f := p.forecast(m)
	if math.IsInf(f.work, 1) {
		return otherwise(m)
	}
	var treeErr, otherErr error
	tree := work.NewTask(m.Context(), func(m *work.Meter) { treeErr = byTree(m) })
	defer tree.Stop()
	other := work.NewTask(m.Context(), func(m *work.Meter) { otherErr = otherwise(m) })
	defer other.Stop()
	treeTurn := turn
	if f.work > reachableWork {
		treeTurn /= favor
	} else if counting {
		treeTurn *= favor
	}
	for m.Err() == nil {
		if other.AdvanceUnder(m, turn) {
			return otherErr
		}
		due := float64(other.Used()) >= f.work/worstOverestimate
		if due && treeErr == nil && tree.AdvanceUnder(m, treeTurn) && !gaveUp(treeErr) {
			return treeErr
		}
	}
	return m.Err()
}

// answer takes whichever way is quicker.
func (p *part) answer(m *work.Meter, counting bool, byTree, otherwise way) error {
	byTree = untilRefused(byTree)
	if answered, err := p.tryTree(m, byTree); answered || err != nil {
		return err
	}
	return p.race(m, counting, byTree, otherwise)
}
