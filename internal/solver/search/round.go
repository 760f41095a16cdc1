package search

import (
	"sync"

	"github.com/cspc-lang/cspc/internal/util/work"
)

// A pace says how soon the work is shared out. Tests quicken it, so that small problems go through all of it.
var pace = struct {
	beat   int64 // the work in a typical round
	setUps int64 // how many times what it costs to encode the problem must be spent before it is encoded again
}{work.Millisecond, 2}

// overdue reports whether so much work is enough for some multiple of the usual wait.
func overdue(used, setUp, times int64) bool { return used > times*(pace.setUps*setUp+pace.beat) }

// advance grants a round of work to two tasks, either of which may be nil. It returns the work done, and which have ended.
func advance(round int64, parallel bool, first, second *work.Task) (done int64, ended [2]bool) {
	var spent [2]int64
	run := func(i int, task *work.Task) {
		if task != nil {
			before := task.Used()
			ended[i] = task.Advance(round)
			spent[i] = task.Used() - before
		}
	}
	var other sync.WaitGroup
	if parallel && first != nil && second != nil {
		other.Go(func() { run(1, second) })
	} else {
		run(1, second)
	}
	run(0, first)
	other.Wait()
	return spent[0] + spent[1], ended
}
