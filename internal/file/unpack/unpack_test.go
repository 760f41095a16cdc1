package unpack_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"

	"github.com/cspc-lang/cspc/internal/file/unpack"
)

func pack[W io.WriteCloser](t *testing.T, newWriter func(io.Writer) (W, error), text string) []byte {
	t.Helper()
	var packed bytes.Buffer
	w, err := newWriter(&packed)
	if err == nil {
		_, err = io.WriteString(w, text)
		err = errors.Join(err, w.Close())
	}
	if err != nil {
		t.Fatal(err)
	}
	return packed.Bytes()
}

func TestLoad(t *testing.T) {
	text := "var x, y in 1..3\nconstraint x < y\n" + strings.Repeat("# a comment\n", 100)
	unusual := lzma.WriterConfig{Properties: &lzma.Properties{LC: 1, PB: 1}}
	asXZ, asLZMA := pack(t, xz.NewWriter, text), pack(t, lzma.NewWriter, text)
	for name, content := range map[string][]byte{"plain": []byte(text), "xz": asXZ, "lzma": asLZMA, "unpacked.lzma": []byte(text), "unusual.lzma": pack(t, unusual.NewWriter, text)} {
		if file, err := unpack.Load(t.Context(), name, bytes.NewReader(content), 0); err != nil || file.Text != text {
			t.Errorf("%s: got %v", name, err)
		}
	}

	const blockHeader = 12 // where it starts; it is as long
	greedyXZ, greedyLZMA := slices.Clone(asXZ), slices.Clone(asLZMA)
	greedyXZ[blockHeader+4] = 38
	binary.LittleEndian.PutUint32(greedyXZ[blockHeader+8:], crc32.ChecksumIEEE(greedyXZ[blockHeader:][:8]))
	binary.LittleEndian.PutUint32(greedyLZMA[1:], 1<<30)
	for i, c := range []struct {
		content []byte
		want    string
	}{
		{asXZ[:len(asXZ)-20], "damaged"}, {asXZ[:8], "damaged"}, {asLZMA[:len(asLZMA)-20], "damaged"}, {asLZMA[:5], "damaged"},
		{greedyXZ, "--size-limit"}, {greedyLZMA, "--size-limit"},
	} {
		if _, err := unpack.Load(t.Context(), "m", bytes.NewReader(c.content), 0); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("case %d: got %v, want %s", i, err, c.want)
		}
	}
}
