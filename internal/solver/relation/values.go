package relation

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
)

// Values numbers the values of a finite domain from 0, ascending. Such a number is called a label.
type Values struct {
	Domain ground.Domain

	id     int
	size   int
	least  int64
	list   []int64 // nil for a domain without holes
	labels []int32 // by value less least, where the holes are small enough to list
}

func newValues(d ground.Domain, id int) *Values {
	v := &Values{Domain: d, id: id, size: int(d.Size())}
	if len(d) > 0 {
		v.least = d.Min()
	}
	if len(d) <= 1 {
		return v
	}
	v.list = slices.AppendSeq(make([]int64, 0, v.size), d.Values())
	if span := uint64(d.Max()) - uint64(d.Min()); span < maxSpread*uint64(v.size) {
		v.labels = slices.Repeat([]int32{-1}, int(span)+1)
		for label, value := range v.list {
			v.labels[value-v.least] = int32(label)
		}
	}
	return v
}

// maxSpread is how many integers a domain may span for each of its values and still be indexed directly.
const maxSpread = 8

// Len returns the number of values.
func (v *Values) Len() int { return v.size }

// At returns the value that has the label.
func (v *Values) At(label int32) int64 {
	if v.list != nil {
		return v.list[label]
	}
	return v.least + int64(label)
}

// run returns how many values follow the least without a hole. Their labels are their distances from it.
func (v *Values) run() uint64 {
	if v.size == 0 {
		return 0
	}
	return uint64(v.Domain[0].Hi-v.least) + 1
}

// Label returns the label of a value, or -1 if it is not in the domain.
func (v *Values) Label(value int64) int32 {
	if offset := uint64(value - v.least); offset < uint64(v.size) && v.list == nil {
		return int32(offset)
	}
	return v.find(value)
}

func (v *Values) find(value int64) int32 {
	if offset := uint64(value - v.least); offset < uint64(len(v.labels)) {
		return v.labels[offset]
	}
	if at, found := slices.BinarySearch(v.list, value); found {
		return int32(at)
	}
	return -1
}

// Space returns the number of ways to take one value from each domain.
func Space(domains []*Values) float64 {
	space := 1.0
	for _, d := range domains {
		if d.size == 0 {
			return 0
		}
		space *= float64(d.size)
	}
	return space
}
