package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// TestLanguageCases lists each case's solutions under each method that cannot decline a model for its shape.
func TestLanguageCases(t *testing.T) {
	cases, err := filepath.Glob("../check/load/testdata/cases/*.csp")
	if err != nil || len(cases) == 0 {
		t.Fatalf("found no cases: %v", err)
	}
	for _, path := range cases {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			source, err := os.ReadFile(path)
			must(t, err)
			want, err := strconv.Atoi(string(regexp.MustCompile(`expect solutions == (\d+)`).FindSubmatch(source)[1]))
			must(t, err)
			for _, method := range strings.Fields("auto ktree cutset stable pseudotree cluster bounded search") {
				output, _ := exec.CommandContext(t.Context(), "cspc", "run", "--all", "--json", "--method", method, path).Output() // exits 1 if there is none
				lines := strings.Split(strings.TrimSpace(string(output)), "\n")
				solutions, last := lines[:len(lines)-1], lines[len(lines)-1]
				slices.Sort(solutions)
				if len(solutions) != want || len(slices.Compact(solutions)) != want || !strings.Contains(last, `"complete":true`) {
					t.Errorf("%s: want %d distinct solutions, got\n%s", method, want, output)
				}
			}
		})
	}
}
