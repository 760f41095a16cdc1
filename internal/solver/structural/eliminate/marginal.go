package eliminate

import (
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/solver/structural/tally"
)

// A Marginal is the values that a variable has in some solution.
type Marginal struct {
	Values ground.Domain
	Counts []*big.Int // of the solutions with each value, ascending; nil unless they were counted
}

// Marginals passes down the tree, and returns a Marginal for each variable.
func (s *Messages) Marginals() ([]Marginal, error) {
	marginals, supported := make([]Marginal, s.declared), s.run.NewDomains()
	switch {
	case s.run.Err() != nil:
	case s.counted:
		s.descendCounting(supported, marginals)
	default:
		s.descendMarking(supported)
	}
	if s.run.Err() != nil {
		return nil, s.run.Err()
	}
	for v := range marginals {
		marginals[v].Values = domainOf(s.run.Values[v], supported[v])
	}
	return marginals, nil
}

// descendMarking marks the rows and labels that are part of a solution.
func (s *Messages) descendMarking(supported []relation.Bits) {
	reached := make([]relation.Bits, len(s.blocks))
	for i := range reached {
		reached[i] = s.words.Make(relation.Words(int(s.rowsOf(int32(i)))))
	}
	for i := 0; i < len(s.blocks) && s.run.Err() == nil; i++ {
		if len(s.blocks[i].Separator) == 0 {
			reached[i].Add(0)
		}
		s.scan(i, reached[i].Has, func(int32) bool {
			for _, v := range s.blocks[i].Vars {
				supported[v].Add(s.run.Labels[v])
			}
			for _, in := range s.inputs {
				reached[in.block].Add(s.cursors[in.cursor])
			}
			return true
		})
	}
}

// descendCounting gives each row of each message its outside count: the ways to label all that is not below it.
// That times the row's own count is the number of solutions that have the row.
func (s *Messages) descendCounting(supported []relation.Bits, marginals []Marginal) {
	outside := make([][]tally.Count, len(s.blocks))
	var others tally.Cofactors
	var roots []int
	for i, block := range s.blocks {
		if len(block.Separator) == 0 {
			roots = append(roots, i)
		}
	}
	others.Each(tally.One, s.rootCounts(), func(i int, ways tally.Count) { outside[roots[i]] = []tally.Count{slices.Clone(ways)} })

	for i := 0; i < len(s.blocks) && s.run.Err() == nil; i++ {
		sums := s.newSums(i)
		for _, v := range s.blocks[i].Vars {
			for _, child := range s.senders.Of(v) {
				outside[child] = make([]tally.Count, s.rowsOf(child))
			}
		}
		own := outside[i]
		passOn := func(i int, ways tally.Count) {
			in := s.inputs[i]
			sum := &outside[in.block][s.cursors[in.cursor]]
			*sum = sum.Plus(ways)
		}
		direct := slices.DeleteFunc(slices.Clone(sums), func(sum labelSums) bool { return sum.via >= 0 })
		s.scan(i, func(row int32) bool { return len(own[row]) > 0 }, func(row int32) bool {
			others.Each(own[row], s.childCounts(), passOn)
			if len(direct) > 0 {
				s.factors = append(s.factors, own[row])
				solutions := s.multiplier.Product(s.factors)
				for _, sum := range direct {
					sum.add(s.run.Labels, solutions)
				}
			}
			return s.run.Spend(others.Work())
		})
		for _, sum := range sums {
			if sum.via >= 0 {
				s.addRows(sum, outside[sum.via])
			}
			marginals[sum.v].Counts = sum.collect(supported[sum.v])
		}
		outside[i] = nil
	}
}

// labelSums add up the solutions in which one variable has each label.
type labelSums struct {
	v       ground.VarID
	byLabel []tally.Count
	// via is a child whose separator has the variable, or -1. Adding up its rows
	// takes far fewer long multiplications than adding up the block's labellings.
	via int32
}

func (l labelSums) add(labels []int32, solutions tally.Count) {
	sum := &l.byLabel[labels[l.v]]
	*sum = sum.Plus(solutions)
}

func (l labelSums) collect(supported relation.Bits) []*big.Int {
	counts, numbers := make([]*big.Int, 0, len(l.byLabel)), make([]big.Int, len(l.byLabel))
	for label, sum := range l.byLabel {
		if len(sum) > 0 {
			supported.Add(int32(label))
			counts = append(counts, numbers[label].SetBits(sum))
		}
	}
	return counts
}

// newSums returns sums for those of a block's variables that are the problem's own.
func (s *Messages) newSums(block int) (all []labelSums) {
	vars := s.blocks[block].Vars
	for at, v := range vars {
		if int(v) >= s.declared {
			continue
		}
		sums := labelSums{v, make([]tally.Count, s.run.Size(v)), -1}
		for _, later := range vars[at:] {
			for _, child := range s.senders.Of(later) {
				if slices.Contains(s.blocks[child].Separator, v) && (sums.via < 0 || s.rowsOf(child) < s.rowsOf(sums.via)) {
					sums.via = child
				}
			}
		}
		all = append(all, sums)
	}
	return all
}

func (s *Messages) addRows(sums labelSums, outside []tally.Count) {
	child, row := &s.messages[sums.via], int32(0)
	child.rows.each(s.run.Labels, 0, len(s.blocks[sums.via].Separator), 0, func() {
		if len(outside[row]) > 0 && s.run.Spend(2+s.multiplier.Work()) {
			sums.add(s.run.Labels, s.multiplier.Product([]tally.Count{outside[row], child.counts.At(row)}))
		}
		row++
	})
}
