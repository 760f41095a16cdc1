package relation

import (
	"context"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Matrix is a binary relation: for each label of one variable, the set of the other's labels that go with it.
// Those from a Tabulator are shared, and must not be changed.
type Matrix struct {
	Rows, Cols int
	Stride     int  // words in a row
	Words      Bits // row after row

	transposed atomic.Pointer[Matrix]
}

// emptyMatrix returns a relation that allows nothing.
func emptyMatrix(rows, cols int) *Matrix {
	return &Matrix{Rows: rows, Cols: cols, Stride: Words(cols), Words: make(Bits, rows*Words(cols))}
}

// MatrixBytes returns the memory that a matrix and its transpose take.
func MatrixBytes(rows, cols int) float64 {
	const headers = 128
	return headers + 8*(float64(rows)*float64(Words(cols))+float64(cols)*float64(Words(rows)))
}

// Row returns the labels that go with the given one.
func (r *Matrix) Row(label int32) Bits {
	start := int(label) * r.Stride
	return r.Words[start : start+r.Stride]
}

// Has reports whether the pair is allowed.
func (r *Matrix) Has(row, col int32) bool { return r.Row(row).Has(col) }

// Transposed returns the relation seen from the other variable. It is made once, and safely from any goroutine.
func (r *Matrix) Transposed() *Matrix {
	if t := r.transposed.Load(); t != nil {
		return t
	}
	return r.Transpose(work.New(context.Background(), work.Unlimited))
}

// Transpose is Transposed for a matrix that may be large. It returns nil if the meter stops it.
func (r *Matrix) Transpose(m *work.Meter) *Matrix {
	if t := r.transposed.Load(); t != nil {
		return t
	}
	t := emptyMatrix(r.Cols, r.Rows)
	var block [64]uint64
	// The new rows are written in order, so that the cost of first touching their memory is spread over the charges.
	for word := range r.Stride {
		width := min(64, r.Cols-word*64)
		for top := 0; top < r.Rows; top += 64 {
			height := min(64, r.Rows-top)
			if !m.Spend(int64(10/r.Stride + max(height, min(64, r.Cols)))) {
				return nil
			}
			for i := range height {
				block[i] = r.Words[(top+i)*r.Stride+word]
			}
			clear(block[height:])
			transposeBlock(&block, 1<<bits.Len(uint(max(height, width)-1)))
			for i := range width {
				t.Words[(word*64+i)*t.Stride+top/64] = block[i]
			}
		}
	}
	t.transposed.Store(r)
	r.transposed.CompareAndSwap(nil, t)
	return r.transposed.Load()
}

// transposeBlock mirrors a square of bits, whose side is a power of two, by swapping ever larger quarters.
func transposeBlock(block *[64]uint64, side int) {
	masks := [...]uint64{0x5555555555555555, 0x3333333333333333, 0x0f0f0f0f0f0f0f0f, 0x00ff00ff00ff00ff, 0x0000ffff0000ffff, 0x00000000ffffffff}
	for level, step := 0, 1; step < side; level, step = level+1, 2*step {
		for i := 0; i < side; i = (i + step + 1) &^ step {
			swapped := (block[i]>>step ^ block[i+step]) & masks[level]
			block[i+step] ^= swapped
			block[i] ^= swapped << step
		}
	}
}

// Intersection returns a new relation of the pairs that both allow.
func (r *Matrix) Intersection(other *Matrix) *Matrix {
	both := &Matrix{Rows: r.Rows, Cols: r.Cols, Stride: r.Stride, Words: slices.Clone(r.Words)}
	both.Words.SetIntersection(both.Words, other.Words)
	return both
}
