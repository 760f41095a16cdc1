package prop

// SortedBy returns the items in order of their keys, which are below limit. It is stable, and takes linear time.
func SortedBy[T any](items []T, limit int, key func(*T) int) []T {
	if len(items) < 2 {
		return items
	}
	next, sorted := make([]int32, limit+1), make([]T, len(items))
	for i := range items {
		next[key(&items[i])+1]++
	}
	for k := range limit {
		next[k+1] += next[k]
	}
	for i := range items {
		at := &next[key(&items[i])]
		sorted[*at] = items[i]
		*at++
	}
	return sorted
}
