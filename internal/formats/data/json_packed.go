package data

import "math"

// Large data is nearly all lists of integers and lists of equally long ones.
// These are read straight into one array. Anything else, errors included, makes
// the attempt give up, and the list is read again item by item: so no text is
// read more than three times, however deep it lies.

func (r *jsonReader) packedList() (Value, bool) {
	start, first := r.pos, len(r.cells)
	value := Value{Kind: Ints}
	r.pos++
	if r.peek() == '[' {
		value.Kind = Matrix
		value.Width = int32(r.packRows())
		if value.Width == 0 {
			return Value{}, false
		}
	} else if !r.packIntegers() {
		return Value{}, false
	}
	value.Span, value.Cells = span(start, r.pos), r.cells[first:len(r.cells):len(r.cells)]
	return value, true
}

// packRows reads lists of integers up to the closing bracket, and returns their common length or else 0.
func (r *jsonReader) packRows() (width int) {
	for {
		first := len(r.cells)
		if !r.accept('[') || !r.packIntegers() || width != 0 && len(r.cells)-first != width {
			return 0
		}
		width = len(r.cells) - first
		r.packTightRows(width)
		if r.accept(',') {
			continue
		}
		if r.accept(']') {
			return width
		}
		return 0
	}
}

// packTightRows reads further rows for as long as they are spelt as programs write them: ",[1,2]" or ", [1, 2]".
func (r *jsonReader) packTightRows(width int) {
	text, cells, at := r.text[:min(len(r.text), r.nextPoll)], r.cells, r.pos
	for at+2 < len(text) && text[at] == ',' {
		at++
		if text[at] == ' ' {
			at++
		}
		for opener, column := byte('['), 0; column < width; opener, column = ',', column+1 {
			if at+1 >= len(text) || text[at] != opener {
				return
			}
			at++
			if text[at] == ' ' {
				at++
			}
			n, end := plainInteger(text, at)
			if end == at {
				return
			}
			cells, at = append(cells, n), end
		}
		if at >= len(text) || text[at] != ']' {
			return
		}
		at++
		r.cells, r.pos = cells, at
	}
}

// plainInteger reads a few digits without a leading zero. If there are none such, it ends where it started.
func plainInteger(text string, start int) (n int64, end int) {
	const safeDigits = 18
	for end = start; end < len(text) && text[end]-'0' < 10; end++ {
		n = 10*n + int64(text[end]-'0')
	}
	if end-start > 1 && (end-start > safeDigits || text[start] == '0') {
		return 0, start
	}
	return n, end
}

// packIntegers reads one or more integers and the closing bracket.
func (r *jsonReader) packIntegers() bool {
	for r.running() {
		if r.packPlainIntegers() {
			return true
		}
		r.peek()
		numeral := r.numeral()
		value, err := parseNumber(numeral)
		if err != nil || value.Places != 0 || value.Int == math.MinInt64 || hasLeadingZero(numeral) || numeral[0] != '-' && !isDigit(numeral[0]) {
			return false
		}
		r.cells = append(r.cells, value.Int)
		if !r.accept(',') {
			return r.accept(']')
		}
	}
	return false
}

// packPlainIntegers is the inner loop. It stops after the closing bracket, and
// then reports true, or before the first item that is not a short plain integer.
func (r *jsonReader) packPlainIntegers() (closed bool) {
	text, cells, done := r.text[:min(len(r.text), r.nextPoll)], r.cells, r.pos
	for !closed {
		at := skipSpaces(text, done)
		negative := at < len(text) && text[at] == '-'
		if negative {
			at++
		}
		n, end := plainInteger(text, at)
		if end == at {
			break
		}
		at = skipSpaces(text, end)
		if at >= len(text) || text[at] != ',' && text[at] != ']' {
			break
		}
		if negative {
			n = -n
		}
		cells, done, closed = append(cells, n), at+1, text[at] == ']'
	}
	r.cells, r.pos = cells, done
	return closed
}

func skipSpaces(text string, at int) int {
	const spaces = 1<<' ' | 1<<'\n' | 1<<'\r' | 1<<'\t'
	for at < len(text) && text[at] <= ' ' && uint64(spaces)>>text[at]&1 != 0 {
		at++
	}
	return at
}
