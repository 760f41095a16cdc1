package ground

import (
	"context"
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// An OutputStatement is an output as declared. It may share its name with a variable, but not with another output.
type OutputStatement struct {
	Name string
	Span diag.Span
}

// An OutputEvaluator works out a model's outputs. It is safe for concurrent use.
type OutputEvaluator interface {
	Evaluate(ctx context.Context, s Solution) ([]Output, error)
}

// An Output is what an output statement comes to in one solution: a table if it has Headings,
// an array if it has Axes, and otherwise one cell.
type Output struct {
	Name     string
	Axes     []Axis
	Headings []string
	Cells    []Cell // row after row
}

// OutputsAt returns a value for each of the Outputs. An error is the context's, or a [diag.Diagnostic] for a
// fault that only a solution could show; with the latter, the outputs are whole but for the cells at fault.
func (m *Model) OutputsAt(ctx context.Context, s Solution) ([]Output, error) {
	if m.Evaluator == nil {
		return nil, nil
	}
	return m.Evaluator.Evaluate(ctx, s)
}

// A CellKind says what a cell holds.
type CellKind uint8

// The kinds of cell, with the fields that each uses.
const (
	EmptyCell  CellKind = iota // an undefined value
	NumberCell                 // Int / 10^Places
	TruthCell                  // Int is 0 or 1
	MemberCell                 // Text, at position Int of Enum
	TextCell                   // Text
	DateCell                   // Int days since 1970-01-01
	ClockCell                  // Int minutes since midnight, which may be negative or past a day
	ListCell                   // Items: a list or a set where one value was due
)

// A Cell is one value of an output.
type Cell struct {
	Kind   CellKind
	Int    int64
	Places int
	Text   string
	Enum   *Enum
	Items  []Cell
}

// Number returns the value of a NumberCell.
func (c Cell) Number() *big.Rat { return shifted(big.NewRat(c.Int, 1), c.Places) }

// Date returns the midnight, in UTC, at which a DateCell starts.
func (c Cell) Date() time.Time { return time.Unix(0, 0).UTC().AddDate(0, 0, int(c.Int)) }

// String spells the cell for people, without quotes.
func (c Cell) String() string {
	switch c.Kind {
	case NumberCell:
		return wording.Number(c.Number())
	case TruthCell:
		return strconv.FormatBool(c.Int != 0)
	case DateCell:
		return c.Date().Format(time.DateOnly)
	case ClockCell:
		hours, minutes := c.Int/60, c.Int%60
		if c.Int < 0 {
			return fmt.Sprintf("-%02d:%02d", -hours, -minutes)
		}
		return fmt.Sprintf("%02d:%02d", hours, minutes)
	case ListCell:
		items := make([]string, len(c.Items))
		for i, item := range c.Items {
			if items[i] = item.String(); item.Kind == ListCell {
				items[i] = "(" + items[i] + ")"
			}
		}
		return strings.Join(items, ", ")
	default:
		return c.Text
	}
}
