package xlsx

import (
	"encoding/xml"
	"strconv"
	"strings"

	"github.com/cspc-lang/cspc/internal/util/lazy"
)

func (w *Workbook) readStrings(decoder *xml.Decoder) error {
	return eachTag(decoder, "sst", func(tag xml.StartElement) error {
		if tag.Name.Local != "si" {
			return nil
		}
		if int64(len(w.strings)) >= w.MostCells() {
			return errTooLarge
		}
		content, err := richText(decoder)
		w.strings = append(w.strings, content)
		return err
	})
}

// richText reads to the end of an element that holds runs of text, leaving out the aids to pronunciation.
func richText(decoder *xml.Decoder) (string, error) {
	var content strings.Builder
	var inText, phonetic bool
	for depth := 1; depth > 0; {
		token, err := decoder.RawToken()
		if err != nil {
			return "", err
		}
		switch token := token.(type) {
		case xml.StartElement:
			depth++
			inText, phonetic = token.Name.Local == "t", phonetic || token.Name.Local == "rPh"
		case xml.EndElement:
			depth--
			inText, phonetic = false, phonetic && token.Name.Local != "rPh"
		case xml.CharData:
			if inText && !phonetic {
				content.Write(token)
			}
		}
	}
	return unescape(content.String()), nil
}

var escape = lazy.Regexp(`_x[0-9A-Fa-f]{4}_`)

// unescape restores the characters that XML cannot hold, which are written as in _x000D_.
func unescape(content string) string {
	if !strings.Contains(content, "_x") {
		return content
	}
	return escape().ReplaceAllStringFunc(content, func(escaped string) string {
		code, _ := strconv.ParseUint(escaped[2:6], 16, 16) // the pattern allows only digits
		return string(rune(code))
	})
}
