// Package markdown writes hovers and documentation in which a model's own text stays text.
package markdown

import (
	"strings"
	"unicode/utf8"

	"go.lsp.dev/protocol"
)

// Text escapes prose, so that it can make no link, image, icon, emphasis or HTML.
func Text(text string) string {
	var out strings.Builder
	for i, line := range strings.Split(text, "\n") {
		if i > 0 {
			out.WriteByte('\n')
		}
		for at, r := range line {
			opensBlock := strings.ContainsRune("+-=.)", r) && strings.Trim(line[:at], "0123456789 ") == ""
			makesLink := strings.HasPrefix(line[at:], "://") || r == '.' && strings.HasSuffix(strings.ToLower(line[max(0, at-3):at]), "www")
			if opensBlock || makesLink || strings.ContainsRune("\\`*_[]<>#|~&$@", r) {
				out.WriteByte('\\')
			}
			out.WriteRune(r)
		}
	}
	return out.String()
}

// Code sets one line of text as code.
func Code(text string) string {
	text = strings.NewReplacer("\r\n", " ", "\r", " ", "\n", " ").Replace(text)
	fence := fenceFor(text, "`")
	if fence != "`" {
		text = " " + text + " "
	}
	return fence + text + fence
}

// Block sets source text as a highlighted block.
func Block(source string) string {
	fence := fenceFor(source, "```")
	return fence + "csp\n" + source + "\n" + fence
}

func fenceFor(text, fence string) string {
	for strings.Contains(text, fence) {
		fence += fence
	}
	return fence
}

// Shorten cuts text that is longer than limit bytes, after a comma or space where there is one near.
func Shorten(text string, limit int) string {
	if len(text) <= limit {
		return text
	}
	for limit > 0 && !utf8.RuneStart(text[limit]) {
		limit--
	}
	if space := strings.LastIndexAny(text[:limit], " ,\n"); space > limit/2 {
		limit = space + 1
	}
	return text[:limit] + "…"
}

// Content joins the paragraphs that are not empty.
func Content(paragraphs ...string) *protocol.MarkupContent {
	var kept []string
	for _, paragraph := range paragraphs {
		if paragraph != "" {
			kept = append(kept, paragraph)
		}
	}
	return &protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: strings.Join(kept, "\n\n")}
}

// Plain turns what this package writes into plain text, for a client that takes no Markdown.
func Plain(source string) string {
	var lines []string
	fence := ""
	for line := range strings.SplitSeq(source, "\n") {
		switch {
		case fence == "" && strings.HasPrefix(line, "```") && strings.TrimLeft(line, "`") == "csp":
			fence = strings.TrimSuffix(line, "csp")
		case fence == "":
			lines = append(lines, plainLine(line))
		case line == fence:
			fence = ""
		default:
			lines = append(lines, line)
		}
	}
	return strings.Join(lines, "\n")
}

func plainLine(line string) string {
	var out strings.Builder
	for line != "" {
		switch {
		case line[0] == '`':
			fence := line[:len(line)-len(strings.TrimLeft(line, "`"))]
			code, rest, _ := strings.Cut(line[len(fence):], fence)
			out.WriteString(strings.TrimSpace(code))
			line = rest
		case line[0] == '\\' && len(line) > 1:
			out.WriteByte(line[1])
			line = line[2:]
		case line[0] == '*':
			line = line[1:]
		default:
			out.WriteByte(line[0])
			line = line[1:]
		}
	}
	return out.String()
}
