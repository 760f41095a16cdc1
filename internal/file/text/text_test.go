package text

import (
	"bytes"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/cspc-lang/cspc/internal/util/limits"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestEncodingsAreReadAndKept(t *testing.T) {
	for name, stored := range map[string]encoding.Encoding{
		"UTF-8":             unicode.UTF8,
		"UTF-8 marked":      unicode.UTF8BOM,
		"UTF-16LE marked":   unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE marked":   unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE unmarked": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE unmarked": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE":          utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-32BE":          utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
		"Windows-1252":      charmap.Windows1252,
	} {
		t.Run(name, func(t *testing.T) {
			content := "# “été\u00a0» €5\r\nvar Zoë in 1..2"
			if stored != charmap.Windows1252 {
				content += " # 😀"
			}
			raw, err := stored.NewEncoder().Bytes([]byte(content))
			must(t, err)
			saved, err := Load("m.csp", bytes.NewReader(raw), 0)
			must(t, err)
			if saved.File.Text != content {
				t.Errorf("read %q", saved.File.Text)
			}
			if again, err := saved.Encoding.Encode(content); err != nil || !bytes.Equal(again, raw) {
				t.Errorf("wrote %q, %v; want %q", again, err, raw)
			}
		})
	}
}

func TestDoubtfulBytesAreRefused(t *testing.T) {
	for raw, want := range map[string]string{
		"Zoë\nZo\xeb Zo\xeb":            "line 2 has the byte 0xEB from another encoding",
		"\xef\xbb\xbfZo\xeb":            "line 1 has the byte 0xEB from another encoding",
		"a\r\nb\r\nM\x81ller":           "line 3 has the byte 0x81, which is neither",
		"\xff\xfea\x00\n\x00b":          "UTF-16, but damaged or cut short on line 2",
		"\xff\xfea\x00\x00\xd8b\x00":    "UTF-16, but damaged",
		"PK\x03\x04\x14\x00\xff\xff":    "reads a workbook with `sheet",
		"\x7fELF\x02\x01\x00\x00\xff\n": "not a text file",
	} {
		if _, err := Read("m.csp", strings.NewReader(raw), 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", raw, err, want)
		}
	}
}

func TestUnreadableFiles(t *testing.T) {
	folder := t.TempDir()
	huge := filepath.Join(folder, "huge.csp")
	must(t, os.WriteFile(huge, nil, 0o600))
	must(t, os.Truncate(huge, limits.Scale(1).FileBytes()+1))
	for path, want := range map[string]string{huge: "--size-limit", folder: "is a folder", filepath.Join(folder, "gone"): "cannot read"} {
		if _, err := ReadFile(path, 0); err == nil || !strings.Contains(err.Error(), want) || strings.Count(err.Error(), path) != 1 {
			t.Errorf("got %v, want %q and the path once", err, want)
		}
	}
}

func TestCanonicalAndLineEnd(t *testing.T) {
	if got := Canonical("Zoe\u0308\u00a0Ng"); got != "Zoë Ng" {
		t.Errorf("got %q", got)
	}
	for content, want := range map[string]string{"": "\n", "a\nb\r\n": "\n", "a\r\nb\n": "\r\n", "a\rb": "\r"} {
		if got := LineEnd(content); got != want {
			t.Errorf("%q: got %q", content, got)
		}
	}
}

func wantContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %q, %v; want %q", path, got, err, want)
	}
}

func TestReplaceKeepsPermissionsAndLinks(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix links and permissions")
	}
	for name, link := range map[string]func(string, string) error{"symbolic": os.Symlink, "hard": os.Link} {
		t.Run(name, func(t *testing.T) {
			folder := t.TempDir()
			target, alias := filepath.Join(folder, "target"), filepath.Join(folder, "alias")
			must(t, os.WriteFile(target, []byte("the old text, \xe9"), 0o600))
			must(t, os.Chmod(target, 0o751))
			must(t, link(target, alias))
			saved, err := Open(alias, 0)
			must(t, err)
			must(t, saved.Replace("new é"))
			wantContent(t, target, "new \xe9")
			wantContent(t, alias, "new \xe9")
			info, err := os.Stat(target)
			must(t, err)
			if entries, _ := os.ReadDir(folder); info.Mode().Perm() != 0o751 || len(entries) != 2 {
				t.Errorf("mode %v, files %v", info.Mode(), entries)
			}
		})
	}
}

func TestReplaceLosesNothing(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "m.csp")
	must(t, os.WriteFile(path, []byte("\xe9"), 0o600))
	saved, err := Open(path, 0)
	must(t, err)
	refused := func(content, want string) {
		t.Helper()
		if err := saved.Replace(content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	refused("≤", "Windows-1252, has no '≤'")
	must(t, os.WriteFile(path, []byte("edited"), 0o600))
	refused("new", "changed since it was read")
	must(t, os.Chmod(path, 0o400))
	refused("new", "read-only")
	wantContent(t, path, "edited")
	if entries, _ := os.ReadDir(folder); len(entries) != 1 {
		t.Errorf("left behind: %v", entries)
	}
}
