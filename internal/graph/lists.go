package graph

// Lists is a sequence of lists of numbers, packed into one array. The zero value is empty.
type Lists struct {
	ends  []int32
	items []int32
}

// Len returns the number of lists.
func (l *Lists) Len() int { return len(l.ends) }

// Size returns the total length of the lists.
func (l *Lists) Size() int { return len(l.items) }

// At returns list i, which the caller must not change.
func (l *Lists) At(i int32) []int32 {
	start, end := int32(0), l.ends[i]
	if i > 0 {
		start = l.ends[i-1]
	}
	return l.items[start:end:end]
}

// Items returns the lists one after another, which the caller must not change.
func (l *Lists) Items() []int32 { return l.items }

// Add appends a copy of list.
func (l *Lists) Add(list ...int32) {
	l.items = append(l.items, list...)
	l.ends = append(l.ends, int32(len(l.items)))
}

// Transpose returns, for each number below n, the lists that hold it, ascending.
func (l *Lists) Transpose(n int) Lists {
	return Group(n, func(add func(list, item int32)) {
		for i := range int32(l.Len()) {
			for _, item := range l.At(i) {
				add(item, i)
			}
		}
	})
}

// Group makes n lists from the items that each adds, in the order given. It calls each twice,
// and the second call must add the same items, or only the first of them if the lists will not be used.
func Group(n int, each func(add func(list, item int32))) Lists {
	next := make([]int32, n)
	each(func(list, _ int32) { next[list]++ })
	total := int32(0)
	for i, count := range next {
		next[i] = total
		total += count
	}
	items := make([]int32, total)
	each(func(list, item int32) {
		items[next[list]] = item
		next[list]++
	})
	return Lists{ends: next, items: items}
}

// Marks is a set of numbers that empties in constant time.
type Marks struct {
	stamps []uint32
	now    uint32
}

// NewMarks returns an empty set of numbers below n.
func NewMarks(n int) *Marks { return &Marks{stamps: make([]uint32, n), now: 1} }

// Reset makes the set hold exactly the given members.
func (s *Marks) Reset(members ...int32) {
	s.now++
	if s.now == 0 {
		clear(s.stamps)
		s.now = 1
	}
	for _, v := range members {
		s.stamps[v] = s.now
	}
}

// Add adds v, and reports whether it is new.
func (s *Marks) Add(v int32) bool {
	fresh := s.stamps[v] != s.now
	s.stamps[v] = s.now
	return fresh
}

// AppendNew adds the nodes, and appends to list those that are new.
func (s *Marks) AppendNew(list, nodes []int32) []int32 {
	for _, v := range nodes {
		if s.Add(v) {
			list = append(list, v)
		}
	}
	return list
}

// Has reports whether v is in the set.
func (s *Marks) Has(v int32) bool { return s.stamps[v] == s.now }

// Filled returns n copies of value.
func Filled(n int, value int32) []int32 {
	list := make([]int32, n)
	for i := range list {
		list[i] = value
	}
	return list
}

// Identity returns the numbers below n, ascending.
func Identity(n int) []int32 {
	list := make([]int32, n)
	for i := range list {
		list[i] = int32(i)
	}
	return list
}

// Positions returns where each node stands in an ordering of all of them.
func Positions(order []int32) []int32 {
	position := make([]int32, len(order))
	for i, v := range order {
		position[v] = int32(i)
	}
	return position
}

// Renamed returns the list with each v replaced by names[v].
func Renamed(list, names []int32) []int32 {
	renamed := make([]int32, len(list))
	for i, v := range list {
		renamed[i] = names[v]
	}
	return renamed
}
