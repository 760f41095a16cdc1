package route

import "github.com/cspc-lang/cspc/internal/ground"

// An Arc is what holds if its head is the successor of its tail.
type Arc struct {
	Impossible bool
	Conditions []Condition
}

// A Condition says that a sum is at most 0, or exactly 0.
type Condition struct {
	ground.Linear
	Equal  bool
	Target ground.VarID // the attribute that is set to meet it, whose coefficient is -1; or NoTarget
	Family int          // the same for conditions on one kind of attribute, whose violations have one unit

	constraint int
}

// MostFamilies is the number of families beyond which kinds of attribute share one.
const MostFamilies = 8

// NoTarget is the target of a condition that sets nothing.
const NoTarget ground.VarID = -1

func (c *Condition) sum(values []int64) int64 {
	sum := c.Offset
	for _, t := range c.Terms {
		if t.Atom.Op == ground.OpVar {
			sum += t.Coef * values[t.Atom.Val]
		} else {
			sum += t.Coef * t.Atom.Eval(values)
		}
	}
	return sum
}

// isDifference reports whether a condition's sum is a multiple of one variable less another, and a constant.
func isDifference(c Condition) bool {
	return len(c.Terms) == 2 && c.OnlyVariables() && c.Terms[0].Coef == -c.Terms[1].Coef
}

// Violation returns by how much the condition is broken.
func (c *Condition) Violation(values []int64) int64 {
	sum := c.sum(values)
	if c.Equal {
		return max(sum, -sum)
	}
	return max(sum, 0)
}
