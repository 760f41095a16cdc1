package schedule

import "math/bits"

// A profile is what is free of each resource over time, as a linked list of segments, so that nothing depends on the horizon.
// The resources are fields of a few words, each with a guard bit on top, so one subtraction compares many of them.
type profile struct {
	segments []segment
	more     []uint64 // by segment, the words after the first
	full     []uint64 // the capacities with their guard bits
	guards   []uint64
	fields   []field // by resource
	work     int64   // segments visited
}

type segment struct {
	from, to int64
	free     uint64
	next     int32
}

type field struct {
	word  int
	shift uint
}

// never is after every time.
const never = 1 << 62

func newProfile(capacities []int64) *profile {
	p := &profile{}
	const wordBits = 64
	used := wordBits
	for _, capacity := range capacities {
		capacity = max(capacity, 0)
		width := bits.Len64(uint64(capacity)) + 1
		if used+width > wordBits {
			p.full, p.guards, used = append(p.full, 0), append(p.guards, 0), 0
		}
		word, guard := len(p.full)-1, uint64(1)<<(used+width-1)
		p.fields = append(p.fields, field{word, uint(used)})
		p.full[word] |= guard | uint64(capacity)<<used
		p.guards[word] |= guard
		used += width
	}
	return p
}

// A demand is what a mode takes from the words of a profile.
type demand struct {
	first uint64
	more  []wordDemand
}

type wordDemand struct {
	word   int // counted from the second
	amount uint64
}

func (p *profile) demandOf(uses []use) (d demand) {
	for _, u := range uses {
		f := p.fields[u.resource]
		if amount := uint64(u.need) << f.shift; f.word == 0 {
			d.first += amount
		} else {
			d.more = append(d.more, wordDemand{f.word - 1, amount})
		}
	}
	return d
}

func (p *profile) reset() {
	p.segments = append(p.segments[:0], segment{-never, never, p.full[0], none})
	p.more = append(p.more[:0], p.full[1:]...)
}

func (p *profile) words(at int32) []uint64 {
	n := len(p.full) - 1
	return p.more[int(at)*n:][:n]
}

func (p *profile) hasMore(at int32, more []wordDemand) bool {
	words := p.words(at)
	for _, d := range more {
		if guards := p.guards[d.word+1]; (words[d.word]-d.amount)&guards != guards {
			return false
		}
	}
	return true
}

// find returns the first time from start on at which there is room for so long, and its segment. The hint is a segment to look from.
func (p *profile) find(hint int32, start, length int64, d *demand) (int64, int32) {
	segments, guards, visited := p.segments, p.guards[0], int64(0)
	if segments[hint].from > start {
		hint = 0
	}
	for ; segments[hint].to <= start; visited++ {
		hint = segments[hint].next
	}
	for at := hint; ; visited++ {
		g := &segments[at]
		if (g.free-d.first)&guards != guards || d.more != nil && !p.hasMore(at, d.more) {
			start, hint = g.to, g.next
		} else if g.to >= start+length {
			p.work += visited
			return start, hint
		}
		at = g.next
	}
}

// take uses up the room that find has found, and returns the segment that begins where that ends.
func (p *profile) take(at int32, start, length int64, d *demand) int32 {
	if p.segments[at].from < start {
		at = p.split(at, start)
	}
	for end := start + length; p.segments[at].from < end; at = p.segments[at].next {
		if p.segments[at].to > end {
			p.split(at, end)
		}
		p.segments[at].free -= d.first
		for _, more := range d.more {
			p.words(at)[more.word] -= more.amount
		}
		p.work++
	}
	return at
}

// split returns the new segment, which begins at the time.
func (p *profile) split(at int32, time int64) int32 {
	g, added := p.segments[at], int32(len(p.segments))
	p.segments = append(p.segments, segment{time, g.to, g.free, g.next})
	p.segments[at].to, p.segments[at].next = time, added
	if len(p.full) > 1 {
		p.more = append(p.more, p.words(at)...)
	}
	return added
}
