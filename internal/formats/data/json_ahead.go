package data

import (
	"strings"
	"sync"

	"github.com/cspc-lang/cspc/internal/util/slab"
)

// A headStart is the matrices in the second half of a text, read on another core. What a matrix
// at some place comes to does not depend on what stands before it, so any of them can be taken as it is.
type headStart struct {
	from     int
	done     sync.WaitGroup
	reader   jsonReader
	matrices []Value // in order of place
}

// leastShared is the length of text from which a second reader pays.
const leastShared = 1 << 20

// sendAhead starts the second reader, if the text is long and seems to be many matrices.
func (r *jsonReader) sendAhead() {
	middle := len(r.text) / 2
	gap := strings.Index(r.text[middle:middle+middle/4], "[[")
	if len(r.text) < leastShared || gap < 0 {
		return
	}
	h := &headStart{from: middle + gap}
	own := min(strings.Count(r.text[:h.from], ","), cap(r.cells))
	h.reader = jsonReader{ctx: r.ctx, text: r.text, pos: h.from, cells: r.cells[own:own]}
	r.cells, r.ahead = r.cells[:0:own], h
	h.done.Go(h.read)
}

func (h *headStart) read() {
	for r := &h.reader; r.running(); {
		gap := strings.Index(r.text[r.pos:], "[[")
		if gap < 0 {
			return
		}
		start, first := r.pos+gap, len(r.cells)
		r.pos = start
		if matrix, ok := r.packedList(); ok {
			h.matrices = append(slab.Doubled(h.matrices), matrix)
		} else {
			r.pos, r.cells = start+1, r.cells[:first]
		}
	}
}

// readAhead moves past the list at hand, if the second reader has read it.
func (r *jsonReader) readAhead() (matrix Value, ok bool) {
	h := r.ahead
	if h == nil || r.pos < h.from {
		return matrix, false
	}
	if h.done.Wait(); h.reader.cells != nil {
		r.cells, h.reader.cells = h.reader.cells, nil // the room that it left
	}
	for len(h.matrices) > 0 && int(h.matrices[0].Span.Start) <= r.pos {
		if matrix, h.matrices = h.matrices[0], h.matrices[1:]; int(matrix.Span.Start) == r.pos {
			r.pos = int(matrix.Span.End)
			return matrix, true
		}
	}
	return matrix, false
}
