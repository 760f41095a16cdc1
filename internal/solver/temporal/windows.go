package temporal

import (
	"math/big"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/temporal/distnet"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// An End is one end of a window. Its Value is nil if it is unbounded, and is itself excluded if Open.
type End struct {
	Value *big.Rat
	Open  bool
}

// Neg returns the same end of the negated window.
func (e End) Neg() End {
	if e.Value != nil {
		e.Value = new(big.Rat).Neg(e.Value)
	}
	return e
}

// A Window is the values that a point or a distance takes in some solution.
type Window struct{ Min, Max End }

// Slack returns the window's width, or nil if it is unbounded.
func (w Window) Slack() *big.Rat {
	if w.Min.Value == nil || w.Max.Value == nil {
		return nil
	}
	return new(big.Rat).Sub(w.Max.Value, w.Min.Value)
}

// A Timetable is what the distance constraints of a problem allow.
type Timetable struct {
	*System
	Cycle   []Limit  // a contradiction, if they allow nothing
	Windows []Window // otherwise, by variable

	network *Network
}

// Windows returns the timetable of any problem. Unless that is Exact, the true windows may be narrower.
func Windows(m *work.Meter, p *ground.Problem) (*Timetable, error) {
	system, err := Read(m, p)
	if err != nil {
		return nil, err
	}
	t := &Timetable{System: system}
	t.network, t.Cycle, err = system.Connect(m)
	if t.network == nil {
		return t, err
	}
	return t, t.measure(m)
}

// measure reads the windows off the network.
func (t *Timetable) measure(m *work.Meter) error {
	frame, err := t.network.frame(m)
	if err != nil {
		return err
	}
	t.Windows = t.windowsIn(m, frame)
	return m.Err()
}

func (t *Timetable) windowsIn(m *work.Meter, f frame) []Window {
	windows := make([]Window, len(t.problem.Vars))
	for v := 0; v < len(windows) && m.Spend(40); v++ {
		windows[v] = Window{t.network.end(f.before[v]).Neg(), t.network.end(f.after[v])}
	}
	return windows
}

// Between returns the tightest bounds on to - from. The timetable must have no Cycle.
func (t *Timetable) Between(m *work.Meter, from, to ground.VarID) (Window, error) {
	n := t.network
	frame, err := n.frameAround(m, n.point(from))
	if err != nil {
		return Window{}, err
	}
	return Window{n.end(frame.before[n.point(to)]).Neg(), n.end(frame.after[n.point(to)])}, nil
}

// Around returns, by variable, the tightest bounds on its distance from one point. The timetable must have no Cycle.
func (t *Timetable) Around(m *work.Meter, from ground.VarID) ([]Window, error) {
	frame, err := t.network.frameAround(m, t.network.point(from))
	if err != nil {
		return nil, err
	}
	return t.windowsIn(m, frame), m.Err()
}

// end reads a path's length as an upper bound. The steps that strict bounds gave up make it open.
func (n *Network) end(path distnet.Length) End {
	if path == distnet.Infinite {
		return End{}
	}
	if !n.hasReals {
		return End{Value: new(big.Rat).SetInt(path.Big())}
	}
	steps := path.Big()
	givenUp := new(big.Int).Neg(steps)
	givenUp.Mod(givenUp, n.fine)
	return End{new(big.Rat).SetFrac(steps.Add(steps, givenUp), n.scale), givenUp.Sign() > 0}
}

// A frame says how many steps before and after one point each other point may lie.
type frame struct {
	network       *Network
	before, after []distnet.Length
}

func (n *Network) frame(m *work.Meter) (frame, error) { return n.frameAround(m, n.origin()) }

func (n *Network) frameAround(m *work.Meter, p distnet.Point) (f frame, err error) {
	f.network = n
	f.before, err = n.edges.Distances(m, p, distnet.Backward)
	if err == nil {
		f.after, err = n.edges.Distances(m, p, distnet.Forward)
	}
	return f, err
}

// movable reports whether a bounded point has more than one value.
func (f frame) movable(p int) bool { return f.before[p].Neg() != f.after[p] }

func (f frame) infinite() bool {
	for p := range int(f.network.origin()) {
		if f.before[p] == distnet.Infinite || f.after[p] == distnet.Infinite || f.movable(p) && f.network.isReal(ground.VarID(p)) {
			return true
		}
	}
	return false
}
