package ciformat

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/lang/diag"
)

var awkward = func() diag.Diagnostic {
	file := &diag.File{Name: "./my models/a,b: 100%.csp", Text: "# é\né x\n"}
	at := diag.Location{File: file, Span: diag.Span{Start: 8, End: 9}}
	return diag.Diagnostic{
		Location: at, Severity: diag.Info, Code: "unknown-name", Message: "50%\r\n::error::forged", Help: "mend it",
		Related: []diag.Note{{Location: at, Message: "here"}},
		Fix:     &diag.Fix{Title: "remove", Edits: []diag.Edit{{Span: at.Span}}},
	}
}()

func TestGitHubEscapes(t *testing.T) {
	var out strings.Builder
	GitHub(&out, []diag.Diagnostic{awkward})
	const want = "::notice file=./my models/a%2Cb%3A 100%25.csp,line=2,endLine=2,col=3,endColumn=4,title=unknown-name::50%25%0D%0A::error::forged%0Ahelp: mend it\n"
	if out.String() != want {
		t.Errorf("got  %swant %s", &out, want)
	}
}

func TestSARIFHasWhatTheStandardRequires(t *testing.T) {
	var out strings.Builder
	var log any
	if err := SARIF(&out, []diag.Diagnostic{awkward}, true); err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal([]byte(out.String()), &log); err != nil {
		t.Fatal(err)
	}
	at := func(path string) string {
		node := log
		for key := range strings.SplitSeq(path, ".") {
			if list, isList := node.([]any); isList {
				var i int
				_, _ = fmt.Sscan(key, &i)
				node = list[i]
			} else {
				node = node.(map[string]any)[key]
			}
		}
		return fmt.Sprint(node)
	}
	const result = "runs.0.results.0."
	for _, c := range [][2]string{
		{"version", "2.1.0"},
		{"runs.0.tool.driver.name", "cspc"},
		{"runs.0.columnKind", "unicodeCodePoints"},
		{"runs.0.invocations.0.executionSuccessful", "true"},
		{"runs.0.tool.driver.rules." + at(result+"ruleIndex") + ".id", "unknown-name"},
		{result + "level", "note"},
		{result + "locations.0.physicalLocation.artifactLocation.uri", "my%20models/a,b:%20100%25.csp"},
		{result + "locations.0.physicalLocation.region", "map[endColumn:4 endLine:2 startColumn:3 startLine:2]"},
		{result + "relatedLocations.0.message.text", "here"},
		{result + "fixes.0.artifactChanges.0.replacements.0.deletedRegion.startColumn", "3"},
	} {
		if got := at(c[0]); got != c[1] {
			t.Errorf("%s is %s, want %s", c[0], got, c[1])
		}
	}
}

func TestSARIFIsWhatGitHubAccepts(t *testing.T) {
	d := awkward
	d.Message, d.Help, d.Related = "x is in {1, 2}", "", slices.Repeat(d.Related, 1001)
	d.Fix = &diag.Fix{Title: "write {0}", Edits: []diag.Edit{{Text: "{0}"}}}
	var out bytes.Buffer
	var log sarifLog
	if err := errors.Join(SARIF(&out, []diag.Diagnostic{d}, true), json.Unmarshal(out.Bytes(), &log)); err != nil {
		t.Fatal(err)
	}
	result := log.Runs[0].Results[0]
	if want := "x is in {{1, 2}}\nThe first 100 of 1,001 related places are shown."; result.Message.Text != want || len(result.RelatedLocations) != 100 {
		t.Errorf("%d related locations under the message %q", len(result.RelatedLocations), result.Message.Text)
	}
	if fix := result.Fixes[0]; fix.Description.Text != "write {{0}}" || fix.ArtifactChanges[0].Replacements[0].InsertedContent.Text != "{0}" {
		t.Errorf("braces are doubled in a message, but not in inserted text: %+v", fix)
	}
	for _, rule := range log.Runs[0].Tool.Driver.Rules {
		if n := len(rule.FullDescription.Text); n == 0 || n > 1024 {
			t.Errorf("the full description of %s has %d characters", rule.ID, n)
		}
	}
}
