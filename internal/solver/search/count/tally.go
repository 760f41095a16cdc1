package count

import (
	"math/big"
	"math/bits"
)

// A tally is a natural number that allocates only once it outgrows a word. It is never changed.
type tally struct {
	word uint64
	big  *big.Int
}

var one = tally{word: 1}

func (t tally) isZero() bool { return t == tally{} }

func (t tally) toBig() *big.Int {
	if t.big != nil {
		return t.big
	}
	return new(big.Int).SetUint64(t.word)
}

func (t tally) plus(u tally) tally {
	if sum, carry := bits.Add64(t.word, u.word, 0); carry == 0 && t.big == nil && u.big == nil {
		return tally{word: sum}
	}
	return tally{big: new(big.Int).Add(t.toBig(), u.toBig())}
}

func (t tally) times(u tally) tally {
	if high, low := bits.Mul64(t.word, u.word); high == 0 && t.big == nil && u.big == nil || t.isZero() || u.isZero() {
		return tally{word: low}
	}
	return tally{big: new(big.Int).Mul(t.toBig(), u.toBig())}
}
