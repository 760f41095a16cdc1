package text

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding/charmap"

	"github.com/cspc-lang/cspc/lang/diag"
)

// An Encoding is how a text is stored as bytes. The zero value is plain UTF-8.
type Encoding struct {
	mark        string // the byte-order mark, if there is one
	unit        int    // 2 for UTF-16 and 4 for UTF-32
	bigEndian   bool
	windows1252 bool
}

const resave = "save it as UTF-8"

// detect reads the byte-order mark. Without one, UTF-16 shows in the zero
// bytes of the ASCII character that a model or a data file starts with.
func detect(raw []byte) Encoding {
	for _, marked := range [...]Encoding{
		{mark: "\xef\xbb\xbf"},
		{mark: "\xff\xfe\x00\x00", unit: 4},
		{mark: "\x00\x00\xfe\xff", unit: 4, bigEndian: true},
		{mark: "\xff\xfe", unit: 2},
		{mark: "\xfe\xff", unit: 2, bigEndian: true},
	} {
		if bytes.HasPrefix(raw, []byte(marked.mark)) {
			return marked
		}
	}
	if len(raw) >= 4 && len(raw)%2 == 0 && (raw[0] == 0) != (raw[1] == 0) && (raw[2] != 0 || raw[3] != 0) {
		return Encoding{unit: 2, bigEndian: raw[0] == 0}
	}
	return Encoding{}
}

// decode takes over raw, which must not be changed afterwards.
func decode(raw []byte) (string, Encoding, error) {
	encoding := detect(raw)
	raw = raw[len(encoding.mark):]
	if encoding.unit != 0 {
		content, err := encoding.decodeWide(raw)
		return content, encoding, err
	}
	// Data files run to hundreds of megabytes, so the usual case is not copied.
	content := unsafe.String(unsafe.SliceData(raw), len(raw))
	if utf8.Valid(raw) {
		return content, encoding, nil
	}
	if err := checkWindows1252(content, encoding.mark != ""); err != nil {
		return "", encoding, err
	}
	decoded, err := charmap.Windows1252.NewDecoder().Bytes(raw)
	return string(decoded), Encoding{windows1252: true}, err
}

// checkWindows1252 says why content, which is not UTF-8, cannot be taken for Windows-1252 either.
func checkWindows1252(content string, markedUTF8 bool) error {
	if IsWorkbook(content) {
		return errors.New("it is a workbook or an archive, not text; a model reads a workbook with `sheet(file, tab, heading, ...)`")
	}
	if strings.Contains(content, "\x00") {
		return errors.New("it is not a text file")
	}
	firstStray, strays, sequences, partlyUTF8 := 0, 0, 0, markedUTF8
	for at, r := range content {
		switch {
		case r < utf8.RuneSelf:
		case r != utf8.RuneError || strings.HasPrefix(content[at:], "\ufffd"):
			// Windows-1252 forms a UTF-8 sequence by chance now and then, but hardly a Latin letter or a symbol.
			sequences++
			partlyUTF8 = partlyUTF8 || r < 0x180 || r >= 0x2000 && r < 0x2c00
		case charmap.Windows1252.DecodeByte(content[at]) == utf8.RuneError:
			return fmt.Errorf("line %d has the byte 0x%02X, which is neither UTF-8 nor Windows-1252; %s", lineAfter(content[:at]), content[at], resave)
		default:
			strays++
			if strays == 1 {
				firstStray = at
			}
		}
	}
	if partlyUTF8 || sequences >= strays {
		return fmt.Errorf("it is UTF-8, but line %d has the byte 0x%02X from another encoding; retype that character and %s",
			lineAfter(content[:firstStray]), content[firstStray], resave)
	}
	return nil
}

func lineAfter(before string) int {
	return (&diag.File{Text: before}).Position(int32(len(before))).Line
}

type byteOrder interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

func (e Encoding) order() byteOrder {
	if e.bigEndian {
		return binary.BigEndian
	}
	return binary.LittleEndian
}

// decodeWide refuses damaged text, where a library's decoder would put U+FFFD and a rewrite would lose the original.
func (e Encoding) decodeWide(raw []byte) (string, error) {
	var content strings.Builder
	content.Grow(len(raw) / e.unit)
	order := e.order()
	for len(raw) > 0 {
		r, size := rune(-1), e.unit
		switch {
		case len(raw) < size:
		case size == 4:
			r = rune(order.Uint32(raw))
		default:
			r = rune(order.Uint16(raw))
			if utf16.IsSurrogate(r) && len(raw) >= 4 {
				if pair := utf16.DecodeRune(r, rune(order.Uint16(raw[2:]))); pair != utf8.RuneError {
					r, size = pair, 4
				}
			}
		}
		if !utf8.ValidRune(r) {
			return "", fmt.Errorf("it is UTF-%d, but damaged or cut short on line %d; %s", 8*e.unit, lineAfter(content.String()), resave)
		}
		content.WriteRune(r)
		raw = raw[size:]
	}
	return content.String(), nil
}

// Encode returns content as bytes. It fails if the encoding lacks one of the characters.
func (e Encoding) Encode(content string) ([]byte, error) {
	raw := append(make([]byte, 0, len(e.mark)+len(content)*max(e.unit, 1)), e.mark...)
	if e.unit == 0 && !e.windows1252 {
		return append(raw, content...), nil
	}
	order := e.order()
	for _, r := range content {
		switch {
		case e.windows1252:
			b, ok := charmap.Windows1252.EncodeRune(r)
			if !ok {
				return nil, fmt.Errorf("its encoding, Windows-1252, has no %q; %s", r, resave)
			}
			raw = append(raw, b)
		case e.unit == 4:
			raw = order.AppendUint32(raw, uint32(r))
		case utf16.RuneLen(r) == 2:
			high, low := utf16.EncodeRune(r)
			raw = order.AppendUint16(order.AppendUint16(raw, uint16(high)), uint16(low))
		default:
			raw = order.AppendUint16(raw, uint16(r))
		}
	}
	return raw, nil
}
