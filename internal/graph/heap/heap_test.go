package heap

import (
	"cmp"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAgreesWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var h Heap
	held := map[int32]entry{}
	for range 5000 {
		switch item := random.Int32N(40); {
		case random.IntN(200) == 0:
			h.Clear()
			clear(held)
		case h.Has(item) && random.IntN(2) == 0:
			h.Remove(item)
			delete(held, item)
		default:
			held[item] = entry{random.Int64N(9) - 4, random.Uint64(), item}
			h.SetWithTie(item, held[item].key, held[item].tie)
		}
		if h.Len() != len(held) {
			t.Fatalf("%d items, want %d", h.Len(), len(held))
		}
		if h.Len() == 0 {
			continue
		}
		want := slices.MinFunc(slices.Collect(maps.Values(held)), func(a, b entry) int {
			return cmp.Or(cmp.Compare(a.key, b.key), cmp.Compare(a.tie, b.tie))
		})
		if h.Least() != want.item || h.Key(want.item) != want.key {
			t.Fatalf("least is %d, want %v", h.Least(), want)
		}
	}
}

func TestFloatKeysKeepTheOrder(t *testing.T) {
	var keys []int64
	for _, f := range []float64{math.Inf(-1), -1e60, -2, -1, -1e-300, 0, 1e-300, 0.5, 3, math.Inf(1)} {
		keys = append(keys, FloatKey(f))
	}
	if !slices.IsSorted(keys) || len(slices.Compact(keys)) != 10 {
		t.Errorf("keys %v do not rise", keys)
	}
}
