package cuts

import (
	"math/rand/v2"
	"testing"
)

func holds(q Inequality, point []int64) bool {
	var sum int64
	for _, t := range q.Terms {
		if t.Flipped {
			sum += t.Coef * (t.Range - point[t.Source])
		} else {
			sum += t.Coef * point[t.Source]
		}
	}
	return sum <= q.Bound
}

func eachPoint(terms []Term, point []int64, visit func([]int64)) {
	if len(point) == len(terms) {
		visit(point)
		return
	}
	for value := range terms[len(point)].Range + 1 {
		eachPoint(terms, append(point, value), visit)
	}
}

func TestNoIntegerPointIsLost(t *testing.T) {
	cutOff := map[string]int{}
	for seed := range uint64(2000) {
		random := rand.New(rand.NewPCG(seed, 1))
		var q Inequality
		sum := 0.0
		for i := range 2 + random.Int32N(5) {
			term := Term{Coef: random.Int64N(60) - 15, Range: max(1, random.Int64N(5)-1), Source: i}
			term.Value = float64(term.Range) * min(max(2*random.Float64()-0.5, 0), 1)
			q.Terms, sum = append(q.Terms, term), sum+float64(term.Coef)*term.Value
		}
		q.Bound = int64(sum + 1)
		divided, reduced := q.Clone(), q.Clone()
		divided.Divide(1 + random.Int64N(20))
		reduced.Reduce(5)
		for name, cut := range map[string]Inequality{"rounding": q.BestRounding(), "cover": q.Cover(), "division": divided, "reduction": reduced} {
			eachPoint(q.Terms, nil, func(point []int64) {
				if holds(q, point) && !holds(cut, point) {
					t.Fatalf("the %s %v of %v loses %v", name, cut, q, point)
				}
			})
			if cut.Efficacy() > 0 {
				cutOff[name]++
			}
		}
	}
	if cutOff["rounding"] < 200 || cutOff["cover"] < 200 {
		t.Errorf("too few points are cut off: %v", cutOff)
	}
}
