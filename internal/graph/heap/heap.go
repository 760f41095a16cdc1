// Package heap is a binary min-heap of numbered items whose keys can change.
package heap

import "math"

// A Heap gives out the item with the least key first. The zero value is empty, and grows to fit any item.
type Heap struct {
	entries []entry
	at      []int32 // by item: its place in entries plus one, or 0
}

type entry struct {
	key  int64
	tie  uint64
	item int32
}

func (e *entry) less(other *entry) bool {
	return e.key < other.key || e.key == other.key && e.tie < other.tie
}

// New returns an empty heap with room for the items below n.
func New(n int) *Heap { return &Heap{entries: make([]entry, 0, n), at: make([]int32, n)} }

// FloatKey returns a key that sorts as f does.
func FloatKey(f float64) int64 {
	bits := int64(math.Float64bits(f))
	return bits ^ int64(uint64(bits>>63)>>1)
}

// Len returns the number of items in the heap.
func (h *Heap) Len() int { return len(h.entries) }

// Has reports whether item is in the heap.
func (h *Heap) Has(item int32) bool { return int(item) < len(h.at) && h.at[item] != 0 }

// Key returns the key of an item that is in the heap.
func (h *Heap) Key(item int32) int64 { return h.entries[h.at[item]-1].key }

// Least returns the item with the least key. The heap must not be empty.
func (h *Heap) Least() int32 { return h.entries[0].item }

// Set adds item, or changes its key.
func (h *Heap) Set(item int32, key int64) { h.SetWithTie(item, key, 0) }

// SetWithTie is Set with a second number that orders equal keys, such as the low half of a 128-bit key.
func (h *Heap) SetWithTie(item int32, key int64, tie uint64) {
	if missing := int(item) + 1 - len(h.at); missing > 0 {
		h.at = append(h.at, make([]int32, missing)...)
	}
	if h.at[item] == 0 {
		h.entries = append(h.entries, entry{})
		h.at[item] = int32(len(h.entries))
	}
	h.settle(int(h.at[item]-1), entry{key, tie, item})
}

// Pop removes and returns the item with the least key.
func (h *Heap) Pop() int32 {
	item := h.Least()
	h.Remove(item)
	return item
}

// Remove takes out an item that is in the heap.
func (h *Heap) Remove(item int32) {
	hole, last := int(h.at[item]-1), h.entries[len(h.entries)-1]
	h.entries, h.at[item] = h.entries[:len(h.entries)-1], 0
	if hole < len(h.entries) {
		h.settle(hole, last)
	}
}

// Clear empties the heap, in time proportional to what it holds.
func (h *Heap) Clear() {
	for _, e := range h.entries {
		h.at[e.item] = 0
	}
	h.entries = h.entries[:0]
}

// settle moves a hole up or down to where e belongs, and puts e there.
func (h *Heap) settle(hole int, e entry) {
	for hole > 0 && e.less(&h.entries[(hole-1)/2]) {
		h.put(hole, h.entries[(hole-1)/2])
		hole = (hole - 1) / 2
	}
	for child := 2*hole + 1; child < len(h.entries); child = 2*hole + 1 {
		if child+1 < len(h.entries) && h.entries[child+1].less(&h.entries[child]) {
			child++
		}
		if !h.entries[child].less(&e) {
			break
		}
		h.put(hole, h.entries[child])
		hole = child
	}
	h.put(hole, e)
}

func (h *Heap) put(place int, e entry) {
	h.entries[place], h.at[e.item] = e, int32(place+1)
}
