package cli

import "testing"

func TestCollectionIsPutOffOnlyWhileTheHeapGrows(t *testing.T) {
	for _, c := range []struct{ last, live, want uint64 }{
		{128, 1, 128},
		{128, 120, 480},
		{480, 200, 400},
		{480, 450, 1024},
		{1024, 1000, 1536},
		{2048, 2000, 2500},
	} {
		if got := nextHeapGoal(c.last<<20, c.live<<20) >> 20; got != c.want {
			t.Errorf("with %d of %d MiB alive, the goal is %d MiB, not %d", c.live, c.last, got, c.want)
		}
	}
}
