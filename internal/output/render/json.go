package render

import "github.com/cspc-lang/cspc/internal/util/wording"

// AppendList appends a JSON list of n items.
func AppendList(text []byte, n int, item func(text []byte, i int) []byte) []byte {
	text = append(text, '[')
	for i := range n {
		text = item(Comma(text), i)
	}
	return append(text, ']')
}

// AppendObject appends a JSON object of n keys, in their order.
func AppendObject(text []byte, n int, key func(i int) string, value func(text []byte, i int) []byte) []byte {
	text = append(text, '{')
	for i := range n {
		text = value(AppendKey(text, key(i)), i)
	}
	return append(text, '}')
}

// AppendKey appends the next key of an open JSON object, up to its colon.
func AppendKey(text []byte, key string) []byte {
	return append(append(Comma(text), wording.Quote(key)...), ':')
}

// Comma appends a comma to an open JSON list or object, unless that has only just begun.
func Comma(text []byte) []byte {
	if last := text[len(text)-1]; last == '[' || last == '{' {
		return text
	}
	return append(text, ',')
}
