package prop

// A thetaTree is Vilím's Θ-Λ tree. Its leaves are tasks by earliest start, each with an origin and a size. The envelope of
// a set is the greatest origin plus the sizes from there on: on a machine, the soonest that the set can end. The tree keeps
// that for the set Θ, and for Θ with whichever one task of the set Λ makes it greatest, in logarithmic time for each change.
type thetaTree struct {
	nodes []thetaNode // the root is 1, and the children of i are 2i and 2i+1
	first int         // leaf
}

type thetaNode struct {
	size, envelope                 int64
	greatestSize, greatestEnvelope int64 // with one task of Λ
}

// noEnvelope is that of the empty set. It stays below every origin when all sizes are added.
const noEnvelope = -2 * MaxSafeMagnitude

var emptyLeaf = thetaNode{0, noEnvelope, 0, noEnvelope}

func thetaLeaf(origin, size int64) thetaNode {
	return thetaNode{size, origin + size, size, origin + size}
}

func lambdaLeaf(origin, size int64) thetaNode { return thetaNode{0, noEnvelope, size, origin + size} }

// reset empties the tree, and gives it room for so many leaves.
func (t *thetaTree) reset(leaves int) {
	for t.first = 1; t.first < leaves; {
		t.first *= 2
	}
	if cap(t.nodes) < 2*t.first {
		t.nodes = make([]thetaNode, 2*t.first)
	}
	t.nodes = t.nodes[:2*t.first]
	for i := range t.nodes {
		t.nodes[i] = emptyLeaf
	}
}

func (t *thetaTree) leaf(i int) *thetaNode { return &t.nodes[t.first+i] }

func (t *thetaTree) root() *thetaNode { return &t.nodes[1] }

func (t *thetaTree) join(at int) {
	l, r := &t.nodes[2*at], &t.nodes[2*at+1]
	t.nodes[at] = thetaNode{
		l.size + r.size, max(r.envelope, l.envelope+r.size),
		max(l.greatestSize+r.size, l.size+r.greatestSize),
		max(r.greatestEnvelope, l.envelope+r.greatestSize, l.greatestEnvelope+r.size),
	}
}

// build works out the inner nodes, after leaves were written directly.
func (t *thetaTree) build() {
	for at := t.first - 1; at > 0; at-- {
		t.join(at)
	}
}

func (t *thetaTree) set(i int, leaf thetaNode) {
	*t.leaf(i) = leaf
	for at := (t.first + i) / 2; at > 0; at /= 2 {
		t.join(at)
	}
}

// setTheta is set for a tree in which Λ is not used.
func (t *thetaTree) setTheta(i int, leaf thetaNode) {
	*t.leaf(i) = leaf
	for at := (t.first + i) / 2; at > 0; at /= 2 {
		l, r, n := &t.nodes[2*at], &t.nodes[2*at+1], &t.nodes[at]
		n.size, n.envelope = l.size+r.size, max(r.envelope, l.envelope+r.size)
	}
}

// critical returns the last leaf from which Θ's envelope is above the limit, and that envelope. There must be one.
func (t *thetaTree) critical(limit int64) (leaf int, envelope int64) {
	return t.criticalBelow(1, 0, limit)
}

// criticalBelow is critical within a subtree, after which come tasks of the given size.
func (t *thetaTree) criticalBelow(at int, after, limit int64) (leaf int, envelope int64) {
	for at < t.first {
		if right := &t.nodes[2*at+1]; right.envelope+after > limit {
			at = 2*at + 1
		} else {
			at, after = 2*at, after+right.size
		}
	}
	return at - t.first, t.nodes[at].envelope + after
}

// responsible returns a leaf of Λ with which the envelope is above the limit, the leaf from which it is, and that envelope.
// There must be one, and Θ's own envelope must be within the limit.
func (t *thetaTree) responsible(limit int64) (lambda, from int, envelope int64) {
	at, after := 1, int64(0)
	for at < t.first {
		switch l, r := &t.nodes[2*at], &t.nodes[2*at+1]; {
		case r.greatestEnvelope+after > limit:
			at = 2*at + 1
		case l.envelope+r.greatestSize+after > limit:
			from, envelope = t.criticalBelow(2*at, after+r.greatestSize, limit)
			return t.largestLambda(2*at + 1), from, envelope
		default:
			at, after = 2*at, after+r.size
		}
	}
	return at - t.first, at - t.first, t.nodes[at].greatestEnvelope + after
}

func (t *thetaTree) largestLambda(at int) int {
	for at < t.first {
		if t.nodes[at].greatestSize == t.nodes[2*at].size+t.nodes[2*at+1].greatestSize {
			at = 2*at + 1
		} else {
			at = 2 * at
		}
	}
	return at - t.first
}
