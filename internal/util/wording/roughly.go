package wording

import (
	"fmt"
	"math/big"
)

// Roughly spells a natural number in full if it is short, and otherwise by its first digits, rounded down, as in 1.2345e67.
func Roughly(n *big.Int) string {
	if n.IsInt64() {
		return Thousands(n.Int64())
	}
	digits := n.String()
	return fmt.Sprintf("%s.%se%d", digits[:1], digits[1:5], len(digits)-1)
}
