package temporal

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

func TestWindowsAgreeWithFloydWarshall(t *testing.T) {
	for seed := range *seeds {
		d := randomProblem(seed, false)
		want := d.floydWarshall()
		got, err := Windows(unlimited(), &d.Problem)
		if err != nil || !got.Exact() || (got.Cycle == nil) != (want != nil) {
			t.Fatalf("seed %d: %+v, %v\n%s", seed, got, err, groundtest.Describe(&d.Problem))
		}
		if want == nil {
			checkCycle(t, got)
			continue
		}
		for v := range ground.VarID(len(d.Vars)) {
			between, _ := got.Between(unlimited(), 0, v)
			if fmt.Sprint(got.Windows[v], between) != fmt.Sprint(Window{want[v+1][0].Neg(), want[0][v+1]}, Window{want[v+1][1].Neg(), want[1][v+1]}) {
				t.Fatalf("seed %d: v%d has %v, and %v from v0\n%s", seed, v, got.Windows[v], between, groundtest.Describe(&d.Problem))
			}
		}
	}
}

func checkCycle(t *testing.T, table *Timetable) {
	t.Helper()
	total, open := new(big.Rat), false
	for i, l := range table.Cycle {
		if l.To != table.Cycle[(i+1)%len(table.Cycle)].From {
			t.Fatalf("%v is no cycle", table.Cycle)
		}
		total.Add(total, table.AtMost(l).Value)
		open = open || table.AtMost(l).Open
	}
	if total.Sign() > 0 || total.Sign() == 0 && !open {
		t.Fatalf("%v is no contradiction", table.Cycle)
	}
}

func TestWindowsAtBestAgreeWithFloydWarshall(t *testing.T) {
	for seed := range *seeds {
		d := randomProblem(seed, false)
		ends := d.floydWarshall()
		if ends == nil || d.Problem.Objective == nil {
			continue
		}
		got, _ := Windows(unlimited(), &d.Problem)
		value, err := got.HoldAtBest(unlimited())
		best := d.best(ends)
		if best.Value == nil || best.Open {
			if shape := new(engine.ShapeError); !errors.As(err, &shape) {
				t.Fatalf("seed %d: there is no best, but got %v (%v)", seed, value, err)
			}
			continue
		}
		from, to := d.furthered()
		furthest := ends[from+1][to+1].Value
		d.meant = append(d.meant, ground.Distance{From: to, To: from, Coef: furthest.Denom().Int64(), Bound: -furthest.Num().Int64()})
		ends = d.floydWarshall()
		for v := range d.Vars {
			if err != nil || value.Cmp(best.Value) != 0 || fmt.Sprint(got.Windows[v]) != fmt.Sprint(Window{ends[v+1][0].Neg(), ends[0][v+1]}) {
				t.Fatalf("seed %d: v%d has %v at %v (%v)\n%s", seed, v, got.Windows[v], value, err, groundtest.Describe(&d.Problem))
			}
		}
	}
}

// intervals is Figure 7.15 of Tsang's Foundations of Constraint Satisfaction, over P, Q, R and S.
func intervals() *testProblem {
	d := newTestProblem(4, anyInt)
	d.within(0, 3, 10, 12)
	d.within(1, 3, 7, 8)
	d.within(0, 2, 7, 8)
	d.within(1, 2, 5, 6)
	d.within(ground.Origin, 0, 0, 0)
	return d
}

func TestFigure7_15(t *testing.T) {
	table, _ := Windows(unlimited(), &intervals().Problem)
	var got []string
	for _, w := range table.Windows {
		got = append(got, wording.Number(w.Min.Value)+".."+wording.Number(w.Max.Value))
	}
	if want := []string{"0..0", "2..3", "7..8", "10..11"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFigure7_16(t *testing.T) {
	d := intervals()
	d.bound(1, 3, 1, 7, false)
	d.bound(0, 2, 1, 7, false)
	table, _ := Windows(unlimited(), &d.Problem)
	loop := ""
	for _, l := range table.Cycle {
		loop += string("PQRS"[l.To])
	}
	// Edges run against the order of events: S is at least 10 after P is an edge from S to P.
	if len(loop) != 4 || !strings.Contains(loop+loop, "RQSP") {
		t.Errorf("the loop is %q", loop)
	}
}
