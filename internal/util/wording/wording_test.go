package wording

import "testing"

func TestShortening(t *testing.T) {
	for _, c := range [][2]string{
		{Few(nil, 2), ""},
		{Few([]string{"a", "b"}, 2), "a, b"},
		{FewOf(make([]int, 1002), 2, Thousands), "0, 0 and 1,000 more"},
		{Clip("größe", 5), "größe"},
		{Clip("größe", 3), "grö…"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
