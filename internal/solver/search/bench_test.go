package search

import (
	"testing"

	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
)

// unaudited turns the audit off until the test or benchmark ends.
func unaudited(b testing.TB) {
	audit := newEncoding
	newEncoding = encode.New
	b.Cleanup(func() { newEncoding = audit })
}

func BenchmarkSolve(b *testing.B) {
	for _, c := range []struct{ name, source string }{
		{"tiny", "var x, y, z in 1..3 constraint x != y and y < z and x + y != z"},
		{"queens-100", queens(100)},
		{"golomb-8", golomb(8)},
		{"pigeons-8", pigeons(8)},
	} {
		b.Run(c.name, func(b *testing.B) {
			unaudited(b)
			b.ReportAllocs()
			for p := problemOf(b, c.source); b.Loop(); {
				if _, err := New(p, engine.Options{}).Solve(unlimited(b), nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkCountTwelveQueens(b *testing.B) {
	unaudited(b)
	b.ReportAllocs()
	for p := problemOf(b, queens(12)); b.Loop(); {
		if n, err := New(p, engine.Options{}).Count(unlimited(b)); err != nil || n.Int64() != 14200 {
			b.Fatal(n, err)
		}
	}
}
