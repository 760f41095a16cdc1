package distnet

import "github.com/cspc-lang/cspc/internal/graph/heap"

// A Queue gives up points in order of their lengths.
type Queue struct{ heap.Heap }

// Push adds a point, or changes its key.
func (q *Queue) Push(key Length, p Point) { q.SetWithTie(p, key.high, key.low) }

// Pop removes a point with the least key. The queue must not be empty.
func (q *Queue) Pop() Point { return q.Heap.Pop() }
