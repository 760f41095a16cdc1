package document

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/lang/diag"
)

func TestPositionsOffTheTextAreClamped(t *testing.T) {
	file := &diag.File{Text: "a🙂b\r\nc"}
	for at, want := range map[protocol.Position]int32{
		{Character: 2}: 1, {Character: 3}: 5, {Character: 99}: 6, {Line: 1}: 8, {Line: 7}: 9, {Line: 1<<32 - 1, Character: 1<<32 - 1}: 9,
	} {
		if got := Offset(file, at); got != want {
			t.Errorf("Offset(%v) = %d, want %d", at, got, want)
		}
	}
}

// The oracle is a list that says, of each byte of the later text, where it was.
func TestDriftFollowsEachByte(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	const size = 30
	for range 300 {
		earlier := &diag.File{Text: strings.Repeat("x", size)}
		drift, origins := Still(earlier), make([]int32, size)
		for i := range origins {
			origins[i] = int32(i)
		}
		for range random.IntN(6) {
			from := random.IntN(len(origins) + 1)
			to, added := min(len(origins), from+random.IntN(5)), random.IntN(4)
			drift = drift.After(diag.Edit{Span: diag.Span{Start: int32(from), End: int32(to)}, Text: strings.Repeat("y", added)})
			origins = slices.Replace(origins, from, to, slices.Repeat([]int32{-1}, added)...)
		}
		span := diag.Span{Start: random.Int32N(size)}
		span.End = span.Start + 1 + random.Int32N(size-span.Start)
		var want diag.Span
		for is, was := range origins {
			if got, ok := drift.Backward(int32(is)); ok != (was >= 0) || ok && got != was {
				t.Fatalf("%v: byte %d was %d, not %d", origins, is, was, got)
			}
			if span.Start <= was && was < span.End {
				if want.End == 0 {
					want.Start = int32(is)
				}
				want.End = int32(is) + 1
			}
		}
		if got, ok := drift.Forward(span); got != want || ok != (want.End > 0) {
			t.Fatalf("%v: %v is now %v, not %v", origins, span, want, got)
		}
	}
}

func TestMapperGoesBothWays(t *testing.T) {
	file := &diag.File{Text: "é🙂b\r\n\n🙂c"}
	want := map[int32]protocol.Position{0: {}, 2: {Character: 1}, 6: {Character: 3}, 7: {Character: 4}, 9: {Line: 1}, 14: {Line: 2, Character: 2}, 15: {Line: 2, Character: 3}}
	mapper := Mapper{File: file}
	for _, offset := range []int32{0, 7, 2, 6, 0, 15, 14, 9, 6} {
		if got := mapper.Position(offset); got != want[offset] || Offset(file, got) != offset {
			t.Errorf("Position(%d) = %v, want %v", offset, got, want[offset])
		}
	}
}
