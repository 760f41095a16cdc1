package network

import (
	"cmp"
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Forecast is what eliminating some blocks should take. It treats the constraints as independent of each
// other, so it is a guess and not a bound; but a table is never taken for more than its rows.
type Forecast struct {
	Work    float64
	Joined  float64   // labellings of the blocks with their separators, in all
	Stored  float64   // rows of the messages, in all
	Largest float64   // rows of the largest message
	Rows    []float64 // by block
	Tabulation
}

// RowBytes is about what a row of a message takes.
const RowBytes = 8

// Bytes returns the memory that the messages should need, with a count or a cost for each row if so asked.
func (f *Forecast) Bytes(counts, costs bool) float64 {
	const countBytes, costBytes = 32, 8
	stored, row := f.Stored, float64(RowBytes)
	if counts {
		stored, row = min(stored, 2*f.Largest), row+countBytes // a message is let go once it is read
	} else if costs {
		row += costBytes
	}
	return f.Tabulation.Bytes + (stored+2*f.Largest)*row
}

// Exp2 returns two to the power of bits, capped so that estimates stay finite.
func Exp2(bits float64) float64 {
	const mostBits = 900
	return math.Exp2(min(bits, mostBits))
}

// A forecaster follows a join level by level, in logarithms.
type forecaster struct {
	*Shape
	m       *work.Meter
	bag     []ground.VarID
	depthOf []int32
	growth  []float64 // by level: how much it multiplies the labellings by
	levels  []int32
	listed  float64          // rows of the join's tables and messages
	widest  [][]ground.VarID // the scopes of the two that have the most variables
}

// Forecast estimates the cost of eliminating blocks of the ordering.
func (s *Shape) Forecast(m *work.Meter, o *Ordering, blocks []Block) (Forecast, error) {
	d, err := s.measure(m)
	if err != nil {
		return Forecast{}, err
	}
	n, constraints := len(s.Sizes), s.Problem.Constraints
	last := func(scope []ground.VarID) ground.VarID {
		if len(scope) == 0 {
			return -1
		}
		return slices.MaxFunc(scope, func(a, b ground.VarID) int { return cmp.Compare(o.Position[a], o.Position[b]) })
	}
	ending := Group(n, len(constraints), func(i int) ground.VarID { return last(constraints[i].Scope) })
	senders := Group(n, len(blocks), func(i int) ground.VarID { return last(blocks[i].Separator) })
	m.Spend(int64(3 * len(constraints)))

	f := forecaster{Shape: s, m: m, depthOf: slices.Repeat([]int32{-1}, n)}
	result := Forecast{Work: d.Work, Rows: make([]float64, len(blocks)), Tabulation: d.Tabulation}
	passes := make([]float64, len(blocks)) // log2 of the share of its separator's labellings that a message allows
	for i, block := range slices.Backward(blocks) {
		bag := append(append(f.bag[:0], block.Separator...), block.Vars...)
		f.bag, f.growth = bag, f.growth[:0]
		for depth, v := range bag {
			f.depthOf[v], f.growth = int32(depth), append(f.growth, s.Bits[v])
		}
		f.listed, f.widest = 0, f.widest[:0]
		filtered, inputs := 0.0, 0 // log2 of the separator's labellings under its own constraints
		for depth, v := range bag {
			for _, c := range ending.Of(v) {
				if !f.thin(constraints[c].Scope, d.bits[c], d.forms[c] != asTest) {
					continue
				}
				if depth < len(block.Separator) {
					filtered += d.bits[c]
				} else if d.forms[c] == asTuples {
					f.list(constraints[c].Scope, d.bits[c])
				}
			}
			if depth < len(block.Separator) {
				filtered += s.Bits[v]
				continue
			}
			for _, child := range senders.Of(v) {
				f.thin(blocks[child].Separator, passes[child], true)
				f.list(blocks[child].Separator, passes[child])
				inputs++
			}
		}
		nodes, joined, atSeparator := f.walk(len(block.Separator))
		if len(f.widest) == 2 && covers(f.widest[0], f.widest[1], bag) {
			const bridgeWork = 12 // for each row of two relations that are joined directly, and of their join
			nodes = min(nodes, bridgeWork*(f.listed+Exp2(joined)))
		}
		rows := min(joined, atSeparator)
		passes[i], result.Rows[i] = min(rows-max(filtered, 0), 0), Exp2(rows)
		result.Work += 150 + 20*float64(len(bag)) + nodes*(2+float64(inputs)/3) + 3*result.Rows[i]
		result.Joined += Exp2(joined)
		result.Stored += result.Rows[i]
		result.Largest = max(result.Largest, result.Rows[i])
		for _, v := range bag {
			f.depthOf[v] = -1
		}
		if !m.Spend(int64(10 + 4*len(bag))) {
			return Forecast{}, m.Err()
		}
	}
	return result, nil
}

// thin applies a relation to the join if it lies within it. One that looks ahead
// already rules out a prefix that its remaining variables could not complete.
func (f *forecaster) thin(scope []ground.VarID, density float64, looksAhead bool) bool {
	f.m.Spend(int64(1 + len(scope)))
	f.levels = f.levels[:0]
	for _, v := range scope {
		if f.depthOf[v] < 0 {
			return false
		}
		f.levels = append(f.levels, f.depthOf[v])
	}
	slices.Sort(f.levels)
	for _, depth := range slices.Backward(f.levels) {
		here := density
		if looksAhead {
			here = max(density, -f.Bits[f.bag[depth]])
		}
		f.growth[depth] += here
		density -= here
	}
	return true
}

// list notes a relation that is held as rows.
func (f *forecaster) list(scope []ground.VarID, density float64) {
	f.listed += Exp2(f.BitsOf(scope) + density)
	f.widest = append(f.widest, scope)
	slices.SortStableFunc(f.widest, func(a, b []ground.VarID) int { return cmp.Compare(len(b), len(a)) })
	f.widest = f.widest[:min(len(f.widest), 2)]
}

func covers(a, b, bag []ground.VarID) bool {
	return len(a)+len(b) >= len(bag) &&
		!slices.ContainsFunc(bag, func(v ground.VarID) bool { return !slices.Contains(a, v) && !slices.Contains(b, v) })
}

// walk returns how many nodes the join visits, and log2 of those at its last level and at its separator's.
func (f *forecaster) walk(separator int) (nodes, joined, atSeparator float64) {
	for depth, growth := range f.growth {
		joined = max(joined+growth, 0)
		nodes += Exp2(joined)
		if depth < separator {
			atSeparator = joined
		}
	}
	return nodes, joined, atSeparator
}
