package temporal

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/temporal/distnet"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A lattice is a network with finitely many solutions, restated in delays: how far each point lies
// after its earliest value. No delay at all is a solution, so no edge is negative.
type lattice struct {
	earliest ground.Solution
	slack    []uint64 // the greatest delay of each point
	out, in  [][]tie
}

// A tie lets the delay at an edge's end exceed that at its start by at most play.
type tie struct {
	other int32
	play  uint64
}

func (n *Network) lattice(m *work.Meter, f frame) (*lattice, error) {
	earliest, err := n.schedule(m)
	if err != nil {
		return nil, err
	}
	points := len(earliest.Ints)
	l := &lattice{earliest, make([]uint64, points), make([][]tie, points), make([][]tie, points)}
	for p := range points {
		if f.movable(p) {
			latest, fits := n.integer(f.after[p])
			if !fits {
				return nil, n.overflowAt(ground.VarID(p))
			}
			l.slack[p] = uint64(latest - earliest.Ints[p])
		}
	}
	for from, arcs := range n.edges.Arcs(distnet.Forward) {
		for _, arc := range arcs {
			if !m.Spend(10) {
				return nil, m.Err()
			}
			// An edge that holds whatever values its ends take is dropped, as are all those of fixed points.
			if to := arc.Other; int(to) != from && arc.Length.Less(f.after[to].Plus(f.before[from])) {
				play, _ := n.whole(arc.Length.Minus(f.before[from]).Plus(f.before[to])).Int64()
				l.out[from] = append(l.out[from], tie{to, uint64(play)})
				l.in[to] = append(l.in[to], tie{int32(from), uint64(play)})
			}
		}
	}
	return l, nil
}

// An odometer steps through a lattice's solutions. Its invariant is that the points after
// the one last turned are as early as those up to it allow, so it is always at a solution.
type odometer struct {
	*lattice
	meter   *work.Meter
	delay   []uint64
	turned  []int32 // for each point, 1 + the digit whose turning last saved it on the trail
	trail   []savedDelay
	pushed  []int32
	pushing []bool
}

type savedDelay struct {
	digit, point, turned int32
	delay                uint64
}

func (l *lattice) enumerate(m *work.Meter, stats *engine.Stats, yield func(ground.Solution) bool) error {
	points := len(l.slack)
	o := odometer{lattice: l, meter: m, delay: make([]uint64, points), turned: make([]int32, points), pushing: make([]bool, points)}
	s := l.earliest.Clone()
	for m.Spend(int64(1+points/4)) && yield(s) {
		digit := int32(points - 1)
		for ; digit >= 0 && !o.turn(digit) && m.Err() == nil; digit-- {
			o.rewind(digit)
		}
		if digit < 0 {
			break
		}
		stats.Nodes++
		for p := digit; int(p) < points; p++ {
			s.Ints[p] = l.earliest.Ints[p] + int64(o.delay[p])
		}
	}
	return m.Err()
}

// turn delays a point by one, with all that it pushes, unless that would move a point before it or pass a window's end.
func (o *odometer) turn(digit int32) bool {
	free := true
	o.pushed, o.pushing[digit] = append(o.pushed[:0], digit), true
	for i := 0; i < len(o.pushed) && free; i++ {
		p := o.pushed[i]
		free = p >= digit && o.delay[p] < o.slack[p]
		if !free {
			break
		}
		o.meter.Spend(int64(1 + len(o.in[p])/2))
		for _, t := range o.in[p] {
			if !o.pushing[t.other] && o.delay[p] >= t.play && o.delay[p]-t.play == o.delay[t.other] {
				o.pushed, o.pushing[t.other] = append(o.pushed, t.other), true
			}
		}
	}
	for _, p := range o.pushed {
		o.pushing[p] = false
		if !free {
			continue
		}
		if o.turned[p] != digit+1 {
			o.trail = append(o.trail, savedDelay{digit, p, o.turned[p], o.delay[p]})
			o.turned[p] = digit + 1
		}
		o.delay[p]++
	}
	return free
}

// rewind undoes all turns of a digit.
func (o *odometer) rewind(digit int32) {
	for last := len(o.trail) - 1; last >= 0 && o.trail[last].digit == digit; last-- {
		saved := o.trail[last]
		o.delay[saved.point], o.turned[saved.point], o.trail = saved.delay, saved.turned, o.trail[:last]
	}
}
