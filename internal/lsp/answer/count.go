package answer

import (
	"fmt"
	"math/big"

	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

func (j *job) count() (Answer, error) {
	const mostDigits = 60
	counted, err := j.model.Count(j.meter, pipeline.Options{})
	if err != nil {
		return Answer{}, err
	}
	var answer Answer
	amount, digits := solutions(counted.Solutions, mostDigits), counted.Solutions.String()
	if len(digits) > mostDigits {
		answer.Text = digits + "\n"
	}
	answer.Status, answer.Summary = Exact, amount+credit(counted.Methods)
	if counted.Stop != nil {
		answer.Status, answer.Summary = engine.Unknown, "Stopped: there are at least "+amount
	}
	return j.withPage(answer, "count", answer.Text), nil
}

func solutions(count *big.Int, mostDigits int) string {
	if count.IsInt64() && count.Int64() == 1 {
		return "1 solution"
	}
	return number(count, mostDigits) + " solutions"
}

// number spells a count, by its first digits if it has too many.
func number(count *big.Int, mostDigits int) string {
	switch digits := count.String(); {
	case len(digits) > mostDigits:
		return fmt.Sprintf("%s.%s… × 10^%d", digits[:1], digits[1:min(6, mostDigits/3)], len(digits)-1)
	case count.IsInt64():
		return wording.Thousands(count.Int64())
	default:
		return digits
	}
}
