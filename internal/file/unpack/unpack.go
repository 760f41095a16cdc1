// Package unpack reads model files that may be compressed with xz or lzma, within the limit on their size.
package unpack

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"strings"

	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"

	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/lang/diag"
)

const (
	xzMagic = "\xfd7zXZ\x00"
	// The older format has no mark, but its usual settings give these bytes, with which no text starts.
	lzmaStart = "\x5d\x00\x00"
)

var errTooLarge = errors.New("unpacking it would take more memory than the size limit allows; " + limits.Help)

// Open returns the text of the file at path, which is unpacked if it is in the xz or lzma format.
func Open(ctx context.Context, path string, scale limits.Scale) (*diag.File, error) {
	if file, err := os.Open(path); err == nil {
		defer file.Close()
		start := make([]byte, len(xzMagic))
		n, _ := file.ReadAt(start, 0)
		info, err := file.Stat()
		// A pipe can be read only once, so it cannot be looked at and then opened again.
		if err == nil && !info.IsDir() && (!info.Mode().IsRegular() || packing(path, start[:n]) != "") {
			return Load(ctx, path, file, scale)
		}
	}
	return text.ReadFile(path, scale) // which also says what is wrong
}

// packing returns "xz", "lzma" or "", for a file with that name and those first bytes.
// A file named .lzma may have been unpacked already; a header has a zero in its dictionary's size, and text has none.
func packing(name string, first []byte) string {
	switch start := string(first); {
	case start == xzMagic:
		return "xz"
	case strings.HasPrefix(start, lzmaStart), strings.HasSuffix(name, ".lzma") && strings.Contains(start, "\x00"):
		return "lzma"
	}
	return ""
}

// Load is Open for a stream. The size limit holds before and after unpacking.
func Load(ctx context.Context, name string, r io.Reader, scale limits.Scale) (*diag.File, error) {
	stream := bufio.NewReader(r)
	peeked, _ := stream.Peek(len(xzMagic)) // a failure comes back at the next read
	var unpacked io.Reader
	var err error
	switch packing(name, peeked) {
	case "xz":
		unpacked, err = unpackXZ(text.Interruptible(ctx, stream), scale.FileBytes())
	case "lzma":
		unpacked, err = lzma.ReaderConfig{DictCap: int(scale.FileBytes())}.NewReader(stream)
	default:
		return text.Read(name, text.Interruptible(ctx, stream), scale)
	}
	if _, large := errors.AsType[*lzma.ErrDictSize](err); large {
		err = errTooLarge
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", name, explainDamage(ctx, err))
	}
	return text.Read(name, archive{ctx, text.Interruptible(ctx, unpacked)}, scale)
}

func unpackXZ(r io.Reader, limit int64) (io.Reader, error) {
	packed, err := io.ReadAll(io.LimitReader(r, limit+1))
	if err != nil {
		return nil, err
	}
	if int64(len(packed)) > limit || largestDictionary(packed) > limit {
		return nil, errTooLarge
	}
	return xz.NewReader(bytes.NewReader(packed))
}

// largestDictionary returns the most memory that a block of an xz file asks for, which the
// decoder would grant unchecked. Block headers start at multiples of four and end in their own checksum.
func largestDictionary(packed []byte) (largest int64) {
	const lzma2Filter = "\x21\x01"
	for at := 0; at+12 <= len(packed); at += 4 {
		end, flags := at+4*int(packed[at]), packed[at+1]
		if end < at+8 || end+4 > len(packed) || flags&0x3f != 0 {
			continue
		}
		fields := packed[at+2 : end]
		for _, hasSize := range [2]bool{flags&0x40 != 0, flags&0x80 != 0} {
			if _, n := binary.Uvarint(fields); hasSize && n > 0 {
				fields = fields[n:]
			}
		}
		if len(fields) > 2 && string(fields[:2]) == lzma2Filter && crc32.ChecksumIEEE(packed[at:end]) == binary.LittleEndian.Uint32(packed[end:]) {
			size, _ := lzma.DecodeDictCap(fields[2]) // the decoder refuses a bad one
			largest = max(largest, size)
		}
	}
	return largest
}

// An archive says in plain words when its decoder fails.
type archive struct {
	ctx     context.Context
	decoder io.Reader
}

func (a archive) Read(p []byte) (int, error) {
	n, err := a.decoder.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = explainDamage(a.ctx, err)
	}
	return n, err
}

func explainDamage(ctx context.Context, err error) error {
	if ctx.Err() != nil || errors.Is(err, errTooLarge) {
		return err
	}
	return fmt.Errorf("the compressed data is damaged or cut short (%w)", err)
}
