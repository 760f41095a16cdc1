package ground

import (
	"cmp"
	"iter"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"sort"
	"strconv"
	"strings"
)

// The ends of an unbounded interval. No variable takes either as a value.
const (
	NegInf int64 = math.MinInt64
	PosInf int64 = math.MaxInt64
)

// An Interval is the integers from Lo to Hi, both included.
type Interval struct{ Lo, Hi int64 }

// A Domain is a set of integers as ascending intervals that do not touch.
// Domains are shared, and never changed once made.
type Domain []Interval

// Between returns the domain lo..hi, which may be empty.
func Between(lo, hi int64) Domain {
	if lo > hi {
		return nil
	}
	return Domain{{lo, hi}}
}

// Union returns the domain that covers the intervals. It reuses their memory.
func Union(intervals []Interval) Domain {
	slices.SortFunc(intervals, func(a, b Interval) int { return cmp.Compare(a.Lo, b.Lo) })
	merged := Domain(intervals[:0])
	for _, next := range intervals {
		last := len(merged) - 1
		switch {
		case next.Lo > next.Hi:
		case last >= 0 && (next.Lo <= merged[last].Hi || next.Lo-1 == merged[last].Hi):
			merged[last].Hi = max(merged[last].Hi, next.Hi)
		default:
			merged = append(merged, next)
		}
	}
	return merged
}

// DomainOf returns the domain of the given values, in any order.
func DomainOf(values ...int64) Domain {
	intervals := make([]Interval, len(values))
	for i, v := range values {
		intervals[i] = Interval{v, v}
	}
	return Union(intervals)
}

// Min returns the least value of a domain that is not empty.
func (d Domain) Min() int64 { return d[0].Lo }

// Max returns the greatest value of a domain that is not empty.
func (d Domain) Max() int64 { return d[len(d)-1].Hi }

// Finite reports whether the domain is bounded on both sides.
func (d Domain) Finite() bool { return len(d) == 0 || d.Min() != NegInf && d.Max() != PosInf }

// Size returns the number of values, or PosInf if that is more.
func (d Domain) Size() int64 {
	var size uint64
	for _, in := range d {
		gap := uint64(in.Hi) - uint64(in.Lo)
		size += gap + 1
		if gap >= math.MaxInt64 || size >= math.MaxInt64 {
			return PosInf
		}
	}
	return int64(size)
}

// Contains reports whether v is in the domain.
func (d Domain) Contains(v int64) bool {
	i := sort.Search(len(d), func(i int) bool { return d[i].Hi >= v })
	return i < len(d) && d[i].Lo <= v
}

// Values yields the values in ascending order.
func (d Domain) Values() iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for _, in := range d {
			for v := in.Lo; ; v++ {
				if !yield(v) {
					return
				}
				if v == in.Hi {
					break
				}
			}
		}
	}
}

// Intersect returns the values that are in both domains.
func (d Domain) Intersect(other Domain) Domain {
	var both Domain
	for len(d) > 0 && len(other) > 0 {
		if lo, hi := max(d[0].Lo, other[0].Lo), min(d[0].Hi, other[0].Hi); lo <= hi {
			both = append(both, Interval{lo, hi})
		}
		if d[0].Hi < other[0].Hi {
			d = d[1:]
		} else {
			other = other[1:]
		}
	}
	return both
}

// Complement returns the integers that are not in the domain.
func (d Domain) Complement() Domain {
	var rest Domain
	from := NegInf
	for _, in := range d {
		if in.Lo > from {
			rest = append(rest, Interval{from, in.Lo - 1})
		}
		if in.Hi == PosInf {
			return rest
		}
		from = in.Hi + 1
	}
	return append(rest, Interval{from, PosInf})
}

// String spells the domain as the language does.
func (d Domain) String() string {
	if len(d) == 1 && d.Min() == NegInf && d.Max() == PosInf {
		return "int"
	}
	parts := make([]string, len(d))
	for i, in := range d {
		parts[i] = boundText(in.Lo)
		if in.Hi != in.Lo {
			parts[i] += ".." + boundText(in.Hi)
		}
	}
	if len(d) == 1 && d.Min() != d.Max() {
		return parts[0]
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

func boundText(v int64) string {
	switch v {
	case NegInf:
		return "-inf"
	case PosInf:
		return "inf"
	}
	return strconv.FormatInt(v, 10)
}

// ExactSize is Size without its ceiling, for a finite domain.
func (d Domain) ExactSize() *big.Int { return new(big.Int).SetUint64(d.unsignedSize()) }

func (d Domain) unsignedSize() (size uint64) {
	for _, in := range d {
		size += uint64(in.Hi) - uint64(in.Lo) + 1
	}
	return size
}

// Random returns a value of a finite domain that is not empty, each with the same chance.
func (d Domain) Random(random *rand.Rand) int64 {
	skipped := random.Uint64N(d.unsignedSize())
	for skipped > uint64(d[0].Hi-d[0].Lo) {
		skipped, d = skipped-uint64(d[0].Hi-d[0].Lo)-1, d[1:]
	}
	return d[0].Lo + int64(skipped)
}

// Without returns the values that are not in other.
func (d Domain) Without(other Domain) Domain { return d.Intersect(other.Complement()) }

// Ceiling returns the least value of a domain that is at least v, or else its greatest. The domain must not be empty.
func (d Domain) Ceiling(v int64) int64 {
	for len(d) > 1 {
		if half := len(d) / 2; d[half-1].Hi >= v {
			d = d[:half]
		} else {
			d = d[half:]
		}
	}
	return min(max(v, d[0].Lo), d[0].Hi)
}
