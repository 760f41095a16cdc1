package lint

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load"
)

func TestIdlePreferences(t *testing.T) {
	for source, want := range map[string]string{
		"prefer x > 0":                             "warning[idle-preference]: this preference always holds",
		"prefer x > 4 penalty 2":                   "warning[idle-preference]: this preference can never hold",
		"prefer x > 2 penalty 0":                   "penalty of 0",
		"prefer x > 2 penalty -1":                  "negative penalty",
		"param w = 0 prefer x > 2 penalty w":       "info[idle-preference]: with this data",
		"prefer x >= 9 penalty 9 - x":              "",
		"for i in 0..1 { prefer x > 2 penalty i }": "",
	} {
		got := fmt.Sprint(check(t, "var x in 1..4\n"+source, load.Options{}, Options{}))
		if !strings.Contains(got, want) || want == "" && strings.Contains(got, "idle-preference") {
			t.Errorf("%s draws %s, want %q", source, got, want)
		}
	}
}
