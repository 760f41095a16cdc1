package graph

// Sets is union-find: a partition of numbers into sets that can be joined. A root holds minus the size of its set.
type Sets []int32

// NewSets returns the numbers below n, each in a set of its own.
func NewSets(n int) Sets { return Filled(n, -1) }

// Find returns the root of v's set.
func (s Sets) Find(v int32) int32 {
	for s[v] >= 0 {
		if up := s[s[v]]; up >= 0 {
			s[v] = up
		}
		v = s[v]
	}
	return v
}

// Size returns how many numbers v's set holds.
func (s Sets) Size(v int32) int { return int(-s[s.Find(v)]) }

// Join unites the sets of a and b, and reports whether they were apart.
func (s Sets) Join(a, b int32) bool {
	a, b = s.Find(a), s.Find(b)
	if a == b {
		return false
	}
	if s[a] > s[b] {
		a, b = b, a
	}
	s[a] += s[b]
	s[b] = a
	return true
}

// JoinAll unites the sets of all the nodes.
func JoinAll[Node ~int32](s Sets, nodes []Node) {
	for i := 1; i < len(nodes); i++ {
		s.Join(int32(nodes[0]), int32(nodes[i]))
	}
}

// Labels numbers the sets from 0 in order of their least members, and returns which of them each number is in.
func (s Sets) Labels() (label []int32, count int) {
	label = Filled(len(s), None)
	for v := range int32(len(s)) {
		root := s.Find(v)
		if label[root] == None {
			label[root] = int32(count)
			count++
		}
		label[v] = label[root]
	}
	return label, count
}

// Lists returns the sets in order of their least members, and which of them each number is in.
func (s Sets) Lists() (sets Lists, label []int32) {
	label, count := s.Labels()
	return byLabel(count, label), label
}
