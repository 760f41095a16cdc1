package cli

import (
	"math"
	"math/big"
	"strings"

	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// The columns that a timeline may take.
const narrowestTimeline, widestTimeline = 16, 50

// A timeline draws windows as bars, on a scale from the first bounded end of any to the last.
type timeline struct {
	first, last *big.Rat
	columns     int
}

// newTimeline returns nil if there is too little room, or no span of time to draw.
func newTimeline(rows []windowRow, room int) *timeline {
	if room < narrowestTimeline {
		return nil
	}
	t := &timeline{columns: min(room-1, widestTimeline)} // the last column is for the arrow of an endless window
	for _, row := range rows {
		for _, end := range [2]*big.Rat{row.window.Min.Value, row.window.Max.Value} {
			if end != nil && (t.first == nil || end.Cmp(t.first) < 0) {
				t.first = end
			}
			if end != nil && (t.last == nil || end.Cmp(t.last) > 0) {
				t.last = end
			}
		}
	}
	if t.first == nil || t.first.Cmp(t.last) == 0 {
		return nil
	}
	return t
}

func (t *timeline) ruler() string {
	first, last := wording.Number(t.first), wording.Number(t.last)
	if len(first)+len(last) >= t.columns {
		return ""
	}
	return first + render.PadLeft(last, t.columns-len(first))
}

func (t *timeline) column(time *big.Rat) int {
	offset := new(big.Rat).Sub(time, t.first)
	share, _ := offset.Quo(offset, new(big.Rat).Sub(t.last, t.first)).Float64()
	return int(math.Round(share * float64(t.columns-1)))
}

func (t *timeline) bar(row windowRow) string {
	earliest, latest := row.window.Min.Value, row.window.Max.Value
	from, to, head, tail := 0, t.columns-1, "◀", "▶"
	if earliest != nil {
		from, head = t.column(earliest), "━"
	}
	if latest != nil {
		to, tail = t.column(latest), ""
	}
	if row.critical {
		head = "◆"
	}
	return strings.Repeat(" ", from) + head + strings.Repeat("━", to-from) + tail
}
