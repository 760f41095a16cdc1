package workload

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"github.com/cspc-lang/cspc/internal/util/wording"
)

// faultEvery is how many small models there are to each one with an unused parameter.
const faultEvery = 50

// SmallModels is a folder of models of four kinds to be checked, a few of which have one fault.
func SmallModels(seed uint64, n int) *Instance {
	random := newRandom(seed)
	kinds := []func(*rand.Rand) string{smallRoster, smallRing, smallProject, smallKnapsack}
	in := &Instance{Name: fmt.Sprint("small-", n), Title: wording.Count(n, "small model"), Question: Lint, files: map[string]string{}}
	faults := map[string]int{}
	for i := range n {
		name := fmt.Sprintf("model-%d.csp", i)
		in.files[name] = kinds[i%len(kinds)](random)
		if i%faultEvery == 0 {
			in.files[name], faults[name] = "param forgotten = 1\n"+in.files[name], 1
		}
	}
	in.Check = func(a Answer) error {
		for name := range in.files {
			if found, seen := a.Faults[name]; !seen {
				return fmt.Errorf("nothing is said of %s", name)
			} else if found != faults[name] {
				return fmt.Errorf("%s has %s, not %d", name, wording.Count(faults[name], "fault"), found)
			}
		}
		return nil
	}
	return in
}

func writeFolder(folder string, files map[string]string) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644); err != nil {
			return err
		}
	}
	return nil
}

// randomList spells n numbers in 1..most.
func randomList(random *rand.Rand, n, most int) string {
	items := make([]string, n)
	for i := range items {
		items[i] = fmt.Sprint(1 + random.IntN(most))
	}
	return "[" + strings.Join(items, ", ") + "]"
}

func smallRoster(random *rand.Rand) string {
	return fmt.Sprintf(`enum Nurse = {ana, bo, cy, di}
param days = %d
table follows = {(ana, bo), (bo, cy), (bo, di), (cy, ana), (cy, di), (di, ana)}

var on[1..days] in Nurse

for d in 1..days - 1 {
  constraint handover: (on[d], on[d + 1]) in follows
}
for nurse in Nurse {
  constraint fair: count(on[d] == nurse for d in 1..days) >= 1
}
`, 5+random.IntN(10))
}

func smallRing(random *rand.Rand) string {
	return fmt.Sprintf(`param n = %d

var colour[0..n - 1] in 1..%d

for i in 0..n - 1, step in 1..2 {
  constraint differ: colour[i] != colour[(i + step) %% n]
}
`, 8+random.IntN(20), 4+random.IntN(2))
}

func smallProject(random *rand.Rand) string {
	return fmt.Sprintf(`param takes = %s
param n = len(takes)

var start[1..n] in 0..1000

for task in 2..n {
  constraint order: distance(start[task / 2], start[task]) >= takes[task / 2]
}

minimize start[n]
`, randomList(random, 8+random.IntN(20), 9))
}

func smallKnapsack(random *rand.Rand) string {
	items := 6 + random.IntN(8)
	return fmt.Sprintf(`param weight = %s
param worth = %s
domain Item = 1..len(weight)

var take[Item] in bool

constraint fits: sum(weight[i] * take[i] for i in Item) <= sum(weight) / 2

maximize sum(worth[i] * take[i] for i in Item)
`, randomList(random, items, 20), randomList(random, items, 50))
}
