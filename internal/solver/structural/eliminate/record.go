package eliminate

import (
	"errors"

	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
)

// record adds the labelling of the separator if it could be extended, and makes ready for the next.
func (j *join) record() {
	if !j.extended {
		return
	}
	if j.task == count {
		j.counts.Append(j.sum)
	}
	if j.task == minimise {
		j.result.costs = append(j.result.costs, j.least)
	}
	for i, label := range j.best {
		j.run.Labels[j.bag[j.separator+i]] = label
	}
	if j.task != list {
		j.addRow()
	}
	j.extended, j.least, j.sum = false, network.Infinite, j.sum[:0]
}

func (j *join) addRow() bool {
	// The result is built in arrays that grow, and then copied.
	const checkEvery, copies, mostRows = 256, 3, 1<<31 - 2*256
	j.builder.add(j.run.Labels, j.changed)
	j.changed = len(j.levels)
	j.rows++
	if j.rows%checkEvery != 0 {
		return j.run.Spend(2)
	}
	bytes := copies * (j.builder.bytes() + j.counts.Bytes() + 8*float64(len(j.result.costs)))
	if j.rows > mostRows {
		bytes += j.run.Ledger.Limit()
	}
	return j.run.HasRoom(bytes) && j.forecastFits()
}

// forecastFits refuses early where the tables are growing as forecast, and the forecast is far beyond the memory.
// Filling all the memory first would only take the user's time.
func (j *join) forecastFits() bool {
	const evidence, margin = 1 << 20, 64
	r := j.run
	needed := j.forecast.Largest * network.RowBytes * min(float64(j.rows)/max(j.expected, 1), 1)
	if r.Stats.TableRows+j.rows >= evidence && needed > margin*r.Ledger.Limit() {
		r.Stop(&engine.MemoryError{Needed: needed, Allowed: int64(r.Ledger.Limit()), Estimated: true})
	}
	return r.Err() == nil
}

// explainRefusal puts the forecast in a refusal of memory, since the point at which
// the tables ran out of it says little about how much would have been enough.
func (e *elimination) explainRefusal() {
	var refusal *engine.MemoryError
	if !errors.As(e.run.Err(), &refusal) {
		return
	}
	if needed := e.forecast.Bytes(e.task == count, e.task == minimise); needed > refusal.Needed {
		refusal.Needed, refusal.Estimated = needed, true
	}
}
