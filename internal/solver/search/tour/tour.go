// Package tour finds a shortest round trip through a matrix of costs, and proves it shortest.
//
// Tours come from chains of 2-opt and or-3opt moves in the manner of Lin and Kernighan, restarted by double-bridge kicks.
// Bounds come from branch and cut on undirected edges, with sub-tour and comb inequalities, and pricing of the edges left
// out. Asymmetric costs are made symmetric by splitting each town into an exit and an entrance. The simplex method only
// suggests multipliers: every bound is added up from them in integers, so rounding errors cannot lose a tour.
package tour

import (
	"math/rand/v2"

	"github.com/cspc-lang/cspc/internal/util/work"
)

// Limits that keep every sum within 64 bits, for as many towns as a route may have.
const (
	LargestCost = 1 << 32
	// Forbidden is the cost of an arc that may not be used.
	Forbidden = 1 << 45
	// NoTour is above the length of every tour without a forbidden arc, and below that of every other.
	NoTour = Forbidden / 2
)

// Costs are what it costs to go from each town to each other one. There are at least three towns.
type Costs [][]int64

func (c Costs) symmetric() bool {
	for i, row := range c {
		for j, cost := range row[:i] {
			if cost != c[j][i] {
				return false
			}
		}
	}
	return true
}

// Length returns the cost of visiting the towns in order and coming back.
func (c Costs) Length(order []int32) (length int64) {
	for i, town := range order {
		length += c[town][order[(i+1)%len(order)]]
	}
	return length
}

// A Listener hears of progress.
type Listener interface {
	// Tour is given each tour that is shorter than those before. The order is valid only during the call.
	Tour(order []int32, length int64)
	// Bound says that no tour is shorter. It is NoTour if there is none at all.
	Bound(length int64)
}

type solver struct {
	meter    *work.Meter
	costs    Costs
	listener Listener
	random   *rand.Rand
	improver *improver
	shortest int64

	improving  int64 // the work that the improver has had
	improvedAt int64 // that, when it last found a shorter tour
}

// Solve reports whether it has come to the end, where the last bound is the length of the last tour.
func Solve(m *work.Meter, costs Costs, seed uint64, listener Listener) (finished bool) {
	s := &solver{meter: m, costs: costs, listener: listener, random: rand.New(rand.NewPCG(seed, 1)), shortest: NoTour}
	s.improver = newImprover(costs, s.random)
	const firstKicks = 3 // for each town
	for range firstKicks * len(costs) {
		if !s.kick() {
			return false
		}
	}
	if degreeRows(s.improver) <= mostProvable {
		return newProver(s).prove()
	}
	for s.kick() {
	}
	return false
}

func (s *solver) kick() (going bool) {
	im := s.improver
	if im.length < s.shortest {
		s.improvedAt = s.improving
		s.found(im.order, im.length)
	}
	im.kick()
	done := im.steps / stepsPerUnit
	s.improving, im.steps = s.improving+done, 0
	return s.meter.Spend(done)
}

func (s *solver) found(order []int32, length int64) {
	s.shortest = length
	s.listener.Tour(order, length)
}

// spend charges the prover's work, and lets the improver catch up. That has half of all work while it may well
// find more, which is for longer the more towns there are, and a tenth afterwards.
func (s *solver) spend(done int64) (going bool) {
	n := int64(len(s.costs))
	going = s.meter.Spend(done)
	for going {
		share := int64(10)
		if s.improving < 3*s.improvedAt+5*n*n*n {
			share = 2
		}
		if s.improving*share >= s.meter.Used() {
			break
		}
		going = s.kick()
	}
	return going
}
