package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	leastHeapGoal = 128 << 20 // most runs end before this, and so never collect
	roomyHeapGoal = 1 << 30   // the furthest that a collection is put off because the last one freed little
	tightHeapGoal = 3 << 29   // from here the heap grows by quarters, since memory is then dearer than time
)

// tuneHeap suits the runtime to a heap that mostly grows, on which a run would otherwise spend a third of its time.
// The runtime's own variables turn it off.
func tuneHeap() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	pace(leastHeapGoal, 0)
}

// pace has the next collection come when the heap reaches goal, and then chooses the goal after that.
func pace(goal, live uint64) {
	// The runtime's goal is the live heap plus this percentage of it, or else that percentage of 4 MiB.
	debug.SetGCPercent(int(min(100*goal/(4<<20), 100*(goal-live)/max(live, 1))))
	runtime.AddCleanup(new([64]byte), func(goal uint64) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		live := sample[0].Value.Uint64()
		pace(nextHeapGoal(goal, live), live)
	}, goal)
}

func nextHeapGoal(last, live uint64) uint64 {
	goal := max(leastHeapGoal, min(2*live, max(tightHeapGoal, live+live/4)))
	if freedLittle := 3*live > 2*last; freedLittle {
		goal = max(goal, min(4*live, roomyHeapGoal))
	}
	return goal
}
