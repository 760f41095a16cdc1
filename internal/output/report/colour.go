package report

import "github.com/cspc-lang/cspc/internal/ground"

// palette has hues that stay apart as tints, neighbours most of all.
var palette = [][3]uint8{
	{0x3b, 0x82, 0xf6}, {0xf5, 0x9e, 0x0b}, {0x10, 0xb9, 0x81}, {0xa8, 0x55, 0xf7}, {0xef, 0x44, 0x44}, {0x06, 0xb6, 0xd4},
	{0x84, 0xcc, 0x16}, {0xec, 0x48, 0x99}, {0xa1, 0x62, 0x07}, {0x63, 0x66, 0xf1}, {0xea, 0xd3, 0x08}, {0x64, 0x74, 0x8b},
}

// A colour is a place in the palette, from 1.
type colour int

const noColour colour = 0

func colourOf(position int64) colour { return colour(1 + (position-1)%int64(len(palette))) }

// colours returns the colouring of a table's values. A member has the same colour everywhere, unless a column names
// each of its members once. A grid of a few small numbers is taken for one of codes, as of shifts, and coloured too.
func (t table) colours() func(column int, cell ground.Cell) colour {
	codes := t.isGrid && t.holdsOnlyCodes()
	names := make([]bool, len(t.headings))
	for column := range names {
		names[column] = column < t.labels || column == 0 && !t.isGrid && !t.repeatsIn(column)
	}
	return func(column int, cell ground.Cell) colour {
		switch {
		case names[column] || cell.Int <= 0:
			return noColour
		case cell.Kind == ground.MemberCell, cell.Kind == ground.TruthCell, codes:
			return colourOf(cell.Int)
		}
		return noColour
	}
}

func (t table) holdsOnlyCodes() bool {
	for row := range t.rows {
		for column := t.labels; column < len(t.headings); column++ {
			cell := t.at(row, column)
			isCode := cell.Kind == ground.NumberCell && cell.Fraction == nil && cell.Int >= 0 && cell.Int <= int64(len(palette))
			if !isCode && cell.Kind != ground.EmptyCell {
				return false
			}
		}
	}
	return true
}

func (t table) repeatsIn(column int) bool {
	seen := map[string]bool{}
	for row := range t.rows {
		text := t.at(row, column).String()
		if seen[text] {
			return true
		}
		seen[text] = true
	}
	return false
}
