package temporal

import (
	"maps"
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/util/work"
)

// A polynomial is a sum of multiples of products of binomial coefficients, C(x1, k1) * C(x2, k2) * ...
// A key holds the k of each point. Unlike powers, these keep all coefficients whole under summation.
type polynomial map[string]*big.Int

// An algebra holds Pascal's triangle, as far as it has been needed.
type algebra struct{ triangle [][]*big.Int }

func (a *algebra) choose(n, k int) *big.Int {
	for size := len(a.triangle); size <= n; size++ {
		row := slices.Repeat([]*big.Int{big.NewInt(1)}, size+1)
		for i := 1; i < size; i++ {
			row[i] = new(big.Int).Add(a.triangle[size-1][i-1], a.triangle[size-1][i])
		}
		a.triangle = append(a.triangle, row)
	}
	return a.triangle[n][k]
}

// addSumBelow adds to total, or subtracts, the sum of p over all values of its last point from 0 to just below point + offset.
//
// The sum of C(x, k) for x below t is C(t, k+1). For t = y + offset that is the sum over j of
// C(offset, k+1-j) * C(y, j), and C(y, j) * C(y, f) is the sum over i of C(j+f-i, f) * C(f, i) * C(y, j+f-i).
func (a *algebra) addSumBelow(m *work.Meter, total, p polynomial, point int, offset *big.Int, subtract bool) {
	ofOffset := []*big.Int{big.NewInt(1)}
	if subtract {
		ofOffset[0].SetInt64(-1)
	}
	var scaled, term big.Int
	for _, key := range slices.Sorted(maps.Keys(p)) {
		rest, k, f := []byte(key[:len(key)-1]), int(key[len(key)-1]), int(key[point])
		for n := len(ofOffset); n <= k+1; n++ {
			next := new(big.Int).Sub(offset, big.NewInt(int64(n-1)))
			ofOffset = append(ofOffset, next.Mul(next, ofOffset[n-1]).Quo(next, big.NewInt(int64(n))))
		}
		// The origin is 0, so that only j = 0 counts for it.
		for j := 0; j == 0 || point > 0 && j <= k+1; j++ {
			if scaled.Mul(p[key], ofOffset[k+1-j]).Sign() == 0 {
				continue
			}
			for i := range min(j, f) + 1 {
				if !m.Spend(int64(20 + len(scaled.Bits()))) {
					return
				}
				rest[point] = byte(j + f - i)
				term.Mul(&scaled, a.choose(j+f-i, f)).Mul(&term, a.choose(f, i))
				total.add(rest, &term)
			}
		}
	}
}

func (p polynomial) add(key []byte, term *big.Int) {
	coefficient, ok := p[string(key)]
	if !ok {
		p[string(key)] = new(big.Int).Set(term)
	} else if coefficient.Add(coefficient, term).Sign() == 0 {
		delete(p, string(key))
	}
}
