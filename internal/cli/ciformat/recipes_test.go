package ciformat

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func repositoryFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile("../../../" + path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestTheManualsJobRunsInPrivateRepositoriesAndOnForks(t *testing.T) {
	page := repositoryFile(t, "docs/ci.md")
	for text, wanted := range map[string]bool{"actions: read": true, "upload-sarif@v4": true, "${{ vars.": false, "${{ secrets.": false} {
		if strings.Contains(page, text) != wanted {
			t.Errorf("the job has %q: %t", text, !wanted)
		}
	}
}

func TestTheCheckHookRunsWhenOnlyDataChanges(t *testing.T) {
	hook, _, _ := strings.Cut(repositoryFile(t, ".pre-commit-hooks.yaml"), "- id: cspc-fmt")
	files := regexp.MustCompile(regexp.MustCompile(`files: (.*)`).FindStringSubmatch(hook)[1])
	for name, wanted := range map[string]bool{"a.csp": true, "week.json": true, "data/Staff.CSV": true, "ward.xlsx": true, "README.md": false} {
		if files.MatchString(name) != wanted {
			t.Errorf("the hook runs for %s: %t", name, !wanted)
		}
	}
	if !strings.Contains(hook, "pass_filenames: false") {
		t.Error("data files would be checked as models")
	}
}
