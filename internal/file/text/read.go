// Package text reads models and data as people save them, and writes them back the same way.
//
// Reading only decodes: line ends, odd spaces and accents stay as they were
// saved, so that a position in the text is a position in the user's editor.
package text

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/slab"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A Saved is a file's text together with how it was stored.
type Saved struct {
	File     *diag.File
	Encoding Encoding
}

// ReadFile returns the text of the file at path, which becomes its name.
func ReadFile(path string, scale limits.Scale) (*diag.File, error) {
	saved, err := Open(path, scale)
	return saved.File, err
}

// Read returns the text that r yields.
func Read(name string, r io.Reader, scale limits.Scale) (*diag.File, error) {
	saved, err := Load(name, r, scale)
	return saved.File, err
}

// ReadData is ReadFile for a file that may be a workbook, whose bytes it returns as they are.
func ReadData(path string, scale limits.Scale) (*diag.File, error) {
	saved, err := open(path, scale, decodeData)
	return saved.File, err
}

// A decoder makes text of a file's bytes.
type decoder func(raw []byte) (string, Encoding, error)

func decodeData(raw []byte) (string, Encoding, error) {
	if IsWorkbook(string(raw[:min(len(raw), signatureLength)])) {
		return string(raw), Encoding{}, nil
	}
	return decode(raw)
}

const signatureLength = 4

// IsWorkbook reports whether content starts as a zip archive or a compound file does, which are what workbooks are kept in.
func IsWorkbook(content string) bool {
	return strings.HasPrefix(content, "PK\x03\x04") || strings.HasPrefix(content, "\xd0\xcf\x11\xe0")
}

// Open is ReadFile for a caller that may write the file back.
func Open(path string, scale limits.Scale) (Saved, error) { return open(path, scale, decode) }

func open(path string, scale limits.Scale, decode decoder) (Saved, error) {
	file, err := os.Open(path)
	if err != nil {
		return Saved{}, failure("read", path, err)
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return Saved{}, failure("read", path, err)
	}
	if info.IsDir() {
		return Saved{}, failure("read", path, errors.New("it is a folder, not a file"))
	}
	return load(path, file, info.Size(), scale, decode)
}

// Load is Read for a caller that may write the text back.
func Load(name string, r io.Reader, scale limits.Scale) (Saved, error) {
	return load(name, r, 0, scale, decode)
}

func load(name string, r io.Reader, expectedSize int64, scale limits.Scale, decode decoder) (Saved, error) {
	limit := scale.FileBytes()
	if expectedSize > limit {
		return Saved{}, tooLarge(name, limit)
	}
	raw := bytes.NewBuffer(slab.Bulk[byte](int(expectedSize) + bytes.MinRead))
	if _, err := raw.ReadFrom(io.LimitReader(r, limit+1)); err != nil {
		return Saved{}, failure("read", name, err)
	}
	if int64(raw.Len()) > limit {
		return Saved{}, tooLarge(name, limit)
	}
	content, encoding, err := decode(raw.Bytes())
	if err != nil {
		return Saved{}, failure("read", name, err)
	}
	if int64(len(content)) > limit {
		return Saved{}, tooLarge(name, limit)
	}
	return Saved{&diag.File{Name: name, Text: content}, encoding}, nil
}

func tooLarge(name string, limit int64) error {
	return failure("read", name, fmt.Errorf("it is larger than the limit of %s MiB; %s", wording.Thousands(limit>>20), limits.Help))
}

// failure names the file once, and drops the system call that the os package would name.
func failure(verb, path string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("cannot %s %s: %w", verb, path, err)
}

// Interruptible returns a reader that fails once ctx is done.
func Interruptible(ctx context.Context, r io.Reader) io.Reader { return interruptible{ctx, r} }

type interruptible struct {
	ctx context.Context
	r   io.Reader
}

func (i interruptible) Read(p []byte) (int, error) {
	if err := i.ctx.Err(); err != nil {
		return 0, err
	}
	return i.r.Read(p[:min(len(p), 1<<18)])
}
