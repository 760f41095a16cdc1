package core

import "unsafe"

const (
	literalBytes = int(unsafe.Sizeof(Literal{}))
	watcherBytes = int(unsafe.Sizeof(watcher{}))
	slotBytes    = int(2*unsafe.Sizeof(int64(0)) + unsafe.Sizeof(slotInfo{}) + unsafe.Sizeof(premise{}) + unsafe.Sizeof([]watcher{}))
)

// EncodedBytes estimates the memory of the variables, the problem's clauses and the propagators.
func (s *Solver) EncodedBytes() int64 {
	const propagatorBytes, subscriptionBytes = 150, 40 // with what a typical one holds for each
	return int64(len(s.state)*slotBytes + int(s.permanent)*(literalBytes+watcherBytes/2) + len(s.props)*propagatorBytes + (len(s.wakes)+len(s.slackTerms))*subscriptionBytes)
}

// SearchBytes estimates the memory that search has added: the trail, its reasons and the learned clauses.
func (s *Solver) SearchBytes() int64 {
	trail := cap(s.trail)*int(unsafe.Sizeof(event{})) + cap(s.saved)*int(unsafe.Sizeof(savedWord{})) + cap(s.redundancies)*int(unsafe.Sizeof(redundancy{}))
	return int64(trail + (cap(s.kept)+len(s.arena)-int(s.permanent))*literalBytes + 2*s.learnt*watcherBytes)
}

// withRoom makes room for n more items by doubling. Append grows large slices by a quarter, which leaves four times as much garbage.
func withRoom[T any](items []T, n int) []T {
	if len(items)+n > cap(items) {
		return append(make([]T, 0, 2*len(items)+n), items...)
	}
	return items
}
