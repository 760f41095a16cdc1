package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	link        = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	inlineCode  = regexp.MustCompile("`[^`\n]*`")
	heading     = regexp.MustCompile(`(?m)^#+ (.*)`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN_ -]`)
	inArchive   = regexp.MustCompile(`^\.\./\.\./(LICENSE$|README\.md$|docs/|examples/)`)
)

// TestDocsLinks checks that each link leads to a file that a release archive has, and to a heading in it.
func TestDocsLinks(t *testing.T) {
	for _, page := range manualPages(t) {
		for _, found := range link.FindAllStringSubmatch(inlineCode.ReplaceAllString(proseOf(t, page), ""), -1) {
			target, anchor := page, found[2]
			if found[1] != "" {
				target = filepath.Join(filepath.Dir(page), found[1])
			}
			_, err := os.Stat(target)
			switch {
			case err != nil:
				t.Errorf("%s: %v", page, err)
			case !inArchive.MatchString(filepath.ToSlash(target)):
				t.Errorf("%s: a release archive does not have %s", page, target)
			case anchor != "" && !slices.Contains(anchorsOf(t, target), anchor):
				t.Errorf("%s: %s has no heading #%s", page, target, anchor)
			}
		}
	}
}

func proseOf(t *testing.T, page string) string {
	content, err := os.ReadFile(page)
	must(t, err)
	return fenced.ReplaceAllString(string(content), "")
}

// anchorsOf names a page's headings as GitHub does.
func anchorsOf(t *testing.T, page string) (anchors []string) {
	for _, found := range heading.FindAllStringSubmatch(proseOf(t, page), -1) {
		anchors = append(anchors, strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(found[1]), ""), " ", "-"))
	}
	return anchors
}
