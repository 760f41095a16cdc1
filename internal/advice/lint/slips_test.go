package lint

import (
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/lang/diag"
)

func TestTheFixOfASlipLeavesNoError(t *testing.T) {
	const head = "var x, y, bar in 1..3\nvar p, q in bool\nenum E = {e, f}\nvar c in E\n"
	const tail = "\nconstraint x + y + bar + p + q + ord(c) > 4"
	for _, test := range [][2]string{
		{"constraint x => y", "constraint x >= y"},
		{"constraint p and x + 1=>2 * y", "constraint p and x + 1>=2 * y"},
		{"constraint c => f", "constraint c >= f"},
		{"constraint p => x > y", "constraint p implies x > y"},
		{"constraint x =! y", "constraint x != y"},
		{"def g =!p\nconstraint g", "def g = not p\nconstraint g"},
		{"x != y", "constraint x != y"},
		{"bar != y", "constraint bar != y"},
		{"x = y + 1", "constraint x == y + 1"},
		{"n = 2\nconstraint x > 2", "param n = 2\nconstraint x > 2"},
		{"order: x < y", "constraint order: x < y"},
		{"alldifferent(x, y)", "constraint alldifferent(x, y)"},
		{"for i in 1..2 {\n  x != i\n}", "for i in 1..2 {\n  constraint x != i\n}"},
		{"constraint p AND NOT q\n  Or x IN 1..2", "constraint p and not q\n  or x in 1..2"},
		{"constraint IF p THEN x > 1 ELSE y NOT IN {1}", "constraint if p then x > 1 else y not in {1}"},
		{"var z: 1..5", "var z in 1..5"},
		{"var z, w[1..2]:bool", "var z, w[1..2] in bool"},
		{"expect treewidth = 5", "expect treewidth == 5"},
		{"/* one */", "# one"},
		{"/**/", "#"},
		{"/*\n * one\n *\n * two\n */", "# one\n#\n# two"},
		{"constraint x < /* why */ y", "constraint x < # why\ny"},
		{"soft x < y", "prefer x < y"},
		{"soft constraint a: x < y weight 3", "prefer a: x < y penalty 3"},
		{"print total = x + y", "output total = x + y"},
	} {
		fixed := head + test[0] + tail
		var edits []diag.Edit
		for _, d := range check(t, fixed, load.Options{}, Options{}) {
			if d.Severity == diag.Error && d.Fix == nil {
				t.Errorf("%q: %v has no fix", test[0], d)
			} else if d.Severity == diag.Error {
				edits = append(edits, d.Fix.Edits...)
			}
		}
		if fixed = text.Apply(fixed, edits); fixed != head+test[1]+tail {
			t.Errorf("%q is fixed to\n%s", test[0], fixed)
		}
		if left := check(t, fixed, load.Options{}, Options{}); diag.HasErrors(left) {
			t.Errorf("the fix of %q leaves %v", test[0], left)
		}
	}
}
