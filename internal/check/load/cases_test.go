package load_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
)

func TestCases(t *testing.T) {
	paths, _ := filepath.Glob("testdata/cases/*.csp")
	if len(paths) == 0 {
		t.Fatal("no cases")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			source, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			judge(t, loadtest.Model(t, string(source)))
		})
	}
}
