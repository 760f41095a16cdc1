package server

import (
	"fmt"
	"testing"
)

const ward = `enum Nurse = {ana, bo, cy, di, ed, flo, gus, hal}
var on[Nurse, 1..14] in 0..2
constraint on[bo, 3] != 0
for n in Nurse {
  constraint hours: count(on[n, d] != 0 for d in 1..14) <= 9
  for d in 2..14 { constraint sleep: on[n, d - 1] != 2 or on[n, d] != 1 }
}
for d in 1..14 {
  constraint cover: count(on[n, d] == 1 for n in Nurse) >= 2
  prefer calm: count(on[n, d] == 2 for n in Nurse) >= 2
}
`

func TestBlocksAreShown(t *testing.T) {
	b := start(t).open(ward)
	expectAll(t, b.structure(), "2: 112 variables · 8 blocks, one for each Nurse, tied by cover and calm · treewidth ", "!cutset")
	expectAll(t, b.hinted(), "!cutset")
	expectAll(t, b.hover("on[bo"), "**Block:** Nurse bo, with 14 variables; one of 8", "!Cutset")
	expectAll(t, b.hover("on[Nurse"), "**Block:** 8 blocks, one for each Nurse, tied by `cover` and `calm`")
	expectAll(t, b.hover("constraint cover"), "**Ties:** 8 blocks")
	expectAll(t, b.hover("prefer calm"), "**Ties:** 8 blocks")
	expectAll(t, b.hover("constraint sleep"), "!Ties")
}

func TestARunningSumCanBeNamed(t *testing.T) {
	b := start(t).open("var x[1..12] in 0..3\nfor m in 2..12 { constraint x[m] != x[m - 1] }\nfor m in 1..12 { constraint sum(x[k] - 1 for k in 1..m) in 0..4 }\n")
	b.structure()
	expectAll(t, fmt.Sprint(b.actions("constraint ‸sum", "quickfix")), "Give the running sum a name", "var running[0..12] in int\n",
		"constraint running[k] == running[k - 1] + x[k] - 1\n", "constraint running[m] in 0..4")
}
