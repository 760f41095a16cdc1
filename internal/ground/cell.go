package ground

import (
	"fmt"
	"math/big"
	"strconv"
	"time"

	"github.com/cspc-lang/cspc/internal/util/wording"
)

// A CellKind says what a value that is shown stands for.
type CellKind uint8

// The kinds of cell, with the fields that each uses.
const (
	EmptyCell  CellKind = iota // the value is undefined
	NumberCell                 // Fraction or, if that is nil, Int
	TruthCell                  // Int, 0 or 1
	MemberCell                 // Text; Int is its position in its enum, from 1
	TextCell                   // Text
	DateCell                   // Int, in days since 1970-01-01
	ClockCell                  // Int, in minutes
)

// A Cell is one value of a variable or of an output.
type Cell struct {
	Kind     CellKind
	Int      int64
	Fraction *big.Rat
	Text     string
}

// NumberOf returns the cell of a number.
func NumberOf(r *big.Rat) Cell {
	if r.IsInt() && r.Num().IsInt64() {
		return Cell{Kind: NumberCell, Int: r.Num().Int64()}
	}
	return Cell{Kind: NumberCell, Fraction: r}
}

// Member returns the cell of the member at a position, from 1.
func (e *Enum) Member(position int64) Cell {
	return Cell{Kind: MemberCell, Int: position, Text: e.Members[position-1]}
}

// Cell returns the axis's i-th index, counted from 0.
func (a Axis) Cell(i int) Cell {
	if a.Enum != nil {
		return a.Enum.Member(a.First + int64(i))
	}
	return Cell{Kind: NumberCell, Int: a.First + int64(i)}
}

// Heading is Cell for people to read, so a day number is its date.
func (a Axis) Heading(i int) Cell {
	cell := a.Cell(i)
	if a.Days && a.Enum == nil {
		cell.Kind = DateCell
	}
	return cell
}

// Cell returns the value that a solution gives one of the declaration's variables.
func (d *Declaration) Cell(s Solution, v VarID) Cell {
	if d.Kind == Real {
		return NumberOf(s.Rat(v))
	}
	return d.CellOf(s.Ints[v])
}

// CellOf returns a value of one of the declaration's variables, which are not real.
func (d *Declaration) CellOf(value int64) Cell {
	if d.Show != nil {
		return d.Show(value)
	}
	switch d.Kind {
	case Bool:
		return Cell{Kind: TruthCell, Int: value}
	case Member:
		return d.Enum.Member(value)
	default:
		return Cell{Kind: NumberCell, Int: value}
	}
}

// Date returns the start of a DateCell's day.
func (c Cell) Date() time.Time {
	const secondsPerDay = 24 * 60 * 60
	return time.Unix(c.Int*secondsPerDay, 0).UTC()
}

// String spells the value as a spreadsheet would, so a member has no quotes.
func (c Cell) String() string {
	switch c.Kind {
	case NumberCell:
		if c.Fraction != nil {
			return wording.Number(c.Fraction)
		}
		return strconv.FormatInt(c.Int, 10)
	case TruthCell:
		return strconv.FormatBool(c.Int != 0)
	case DateCell:
		return c.Date().Format(time.DateOnly)
	case ClockCell:
		if c.Int < 0 {
			return fmt.Sprintf("-%02d:%02d", -(c.Int / 60), -(c.Int % 60))
		}
		return fmt.Sprintf("%02d:%02d", c.Int/60, c.Int%60)
	default:
		return c.Text
	}
}
