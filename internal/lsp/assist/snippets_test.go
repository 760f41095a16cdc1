package assist

import (
	"encoding/json"
	"os"
	"strings"
	"testing"
)

// Users bind keys to the extension's snippets by name. They have no prefix, since the server knows better where to offer them.
func TestTheExtensionHasTheSameSnippets(t *testing.T) {
	text, err := os.ReadFile("../../../editors/vscode/snippets.json")
	if err != nil {
		t.Fatal(err)
	}
	var named map[string]struct {
		Description string
		Body        []string
	}
	if err := json.Unmarshal(text, &named); err != nil {
		t.Fatal(err)
	}
	bodies := map[string]string{}
	for _, snippet := range named {
		bodies[snippet.Description] = strings.Join(snippet.Body, "\n")
	}
	for _, idiom := range idioms {
		if bodies[idiom.doc] != idiom.snippet {
			t.Errorf("%s is %q in the extension, and %q here", idiom.name, bodies[idiom.doc], idiom.snippet)
		}
	}
}
