package distnet

// A Heap gives up points in order of their keys. A point may be in it several times.
type Heap []heapItem

type heapItem struct {
	key   Length
	point Point
}

// Push adds a point.
func (h *Heap) Push(key Length, p Point) {
	items := append(*h, heapItem{})
	at := len(items) - 1
	for ; at > 0 && key.Less(items[(at-1)/2].key); at = (at - 1) / 2 {
		items[at] = items[(at-1)/2]
	}
	items[at] = heapItem{key, p}
	*h = items
}

// Pop removes a point with the least key. The heap must not be empty.
func (h *Heap) Pop() (Length, Point) {
	items := *h
	size := len(items) - 1
	top, last, at := items[0], items[size], 0
	for child := 1; child < size; at, child = child, 2*child+1 {
		if child+1 < size && items[child+1].key.Less(items[child].key) {
			child++
		}
		if !items[child].key.Less(last.key) {
			break
		}
		items[at] = items[child]
	}
	items[at] = last
	*h = items[:size]
	return top.key, top.point
}
