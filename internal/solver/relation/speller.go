package relation

import (
	"encoding/binary"

	"github.com/cspc-lang/cspc/internal/ground"
)

// A Speller writes expressions as bytes, which are equal only if the expressions are. The zero value is ready to use.
type Speller struct {
	tables map[*ground.Table]int
	lists  map[*ground.Expr]int
}

// Append spells e, with each variable under the number that rename gives it.
func (s *Speller) Append(key []byte, e *ground.Expr, rename func(ground.VarID) ground.VarID) []byte {
	key = append(key, byte(e.Op))
	switch {
	case e.Op == ground.OpVar:
		return binary.AppendVarint(key, int64(rename(e.Var())))
	case e.Op == ground.OpConst:
		return binary.AppendVarint(key, e.Val)
	case e.ConstantList():
		return binary.AppendVarint(key, -1-numberOf(&s.lists, e)) // negative, unlike the length of any other list
	case e.Table != nil:
		key = binary.AppendVarint(key, numberOf(&s.tables, e.Table))
	}
	key = binary.AppendVarint(binary.AppendVarint(key, int64(len(e.Args))), e.Val)
	if e.Set != nil {
		key = appendDomain(key, *e.Set)
	}
	for _, arg := range e.Args {
		key = s.Append(key, arg, rename)
	}
	return key
}

// Unrenamed leaves a variable its number.
func Unrenamed(v ground.VarID) ground.VarID { return v }

// numberOf numbers keys from 0 as they come.
func numberOf[K comparable](numbers *map[K]int, key K) int64 {
	n, known := (*numbers)[key]
	if !known {
		if *numbers == nil {
			*numbers = map[K]int{}
		}
		n = len(*numbers)
		(*numbers)[key] = n
	}
	return int64(n)
}

func appendDomain(key []byte, d ground.Domain) []byte {
	key = binary.AppendUvarint(key, uint64(len(d)))
	for _, in := range d {
		key = binary.AppendVarint(binary.AppendVarint(key, in.Lo), in.Hi)
	}
	return key
}
