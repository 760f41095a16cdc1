package column

import (
	"math"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/solver/search/diagram"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
)

// A solver is what all the masters and assignments of one subsolver share.
type solver struct {
	*subsolver.Context
	*reformulation
	hulls    []hull    // by row
	touched  [][]entry // by block: its rows, each with the most that one label adds
	steepest float64   // the most that a unit of a row, or a label, costs
	random   graph.Random

	impossible bool // a block or a row has no solution
	ownBest    int64
	ownBound   int64
	gainedAt   int64 // its work when either last improved

	// Scratch.
	prices, costs []int64
	amounts       []diagram.Amount
	difference    []entry
	byRow         []int32 // all 0 between uses
	byChoice      []float64
}

func newSolver(c *subsolver.Context, r *reformulation) *solver {
	s := &solver{
		Context: c, reformulation: r, steepest: 1, random: graph.Random(c.Random.Uint64()),
		prices: make([]int64, len(r.rows)+1), byRow: make([]int32, len(r.rows)), ownBest: math.MaxInt64, ownBound: -mostCost,
	}
	for i := range r.rows {
		h := r.rows[i].hull(math.MinInt64, math.MaxInt64)
		r.rows[i].convex = r.rows[i].liesOn(h)
		s.hulls, s.steepest, s.impossible = append(s.hulls, h), max(s.steepest, h.steepest()*r.rows[i].unit), s.impossible || len(h) == 0
	}
	for _, d := range r.diagrams {
		var touched []entry
		places := map[int32]int{}
		for _, label := range d.Labels {
			for _, a := range label.Amounts {
				size := math.Abs(float64(a.Value))
				switch at, known := places[a.Sum]; {
				case a.Sum == costSum:
					s.steepest = max(s.steepest, size)
				case a.Value == 0:
				case !known:
					places[a.Sum], touched = len(touched), append(touched, entry{a.Sum - 1, int32(a.Value)})
				case size > math.Abs(float64(touched[at].amount)):
					touched[at].amount = int32(a.Value)
				}
			}
		}
		s.touched = append(s.touched, touched)
	}
	return s
}

// cutoff returns the cost that a solution has to be below.
func (s *solver) cutoff() int64 {
	if best := s.Best(); best != nil {
		return best.Cost
	}
	return s.ceiling + 1
}

func (s *solver) raiseBound(bound int64) {
	bound = min(bound, s.cutoff())
	if bound > s.ownBound {
		s.ownBound, s.gainedAt = bound, s.Meter.Used()
		s.RaiseBound(bound)
	}
}

// newMaster starts from one column for each block.
func (s *solver) newMaster(columns []*column) *master {
	m := &master{solver: s}
	for _, h := range s.hulls {
		m.lines = append(m.lines, line{hull: h})
	}
	m.setStiffness(firstStiffness)
	for b, c := range columns {
		m.mixtures = append(m.mixtures, mixture{Diagram: s.diagrams[b], shares: []share{{column: c, weight: 1}}})
		m.add(c.entries, 1)
	}
	return m
}
