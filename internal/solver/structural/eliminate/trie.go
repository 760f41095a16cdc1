package eliminate

import (
	"math/bits"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
)

// A trie is a relation as a tree of its rows' prefixes, with its columns in labelling order.
// The nodes of each depth are numbered from 0, so a whole row's number is its rank.
type trie struct {
	scope []ground.VarID
	tiers []tier // by column
}

// A tier holds the children of the nodes at one depth: as a word of labels for each
// node where the variable has at most 64, and otherwise as one sorted list of them all.
type tier struct {
	first []int32 // by node, and one more: the number of its first child
	masks []uint64
	keys  []int32
	wide  bool
	nodes int32 // children in all
}

// child returns the node below another that has the label, or -1.
func (t *tier) child(node, label int32) int32 {
	if t.wide {
		if at, found := slices.BinarySearch(t.keysOf(node), label); found {
			return t.first[node] + int32(at)
		}
		return -1
	}
	if t.masks[node]>>label&1 == 0 {
		return -1
	}
	return t.rank(node, label)
}

// rank is child for a label that is known to be in the node's word.
func (t *tier) rank(node, label int32) int32 {
	return t.first[node] + int32(bits.OnesCount64(t.masks[node]&(1<<(label&63)-1)))
}

func (t *tier) keysOf(node int32) []int32 { return t.keys[t.first[node]:t.first[node+1]] }

// keep removes from the set the labels that the node has no child for.
func (t *tier) keep(node int32, set relation.Bits) {
	if !t.wide {
		set[0] &= t.masks[node]
		return
	}
	keys := t.keysOf(node)
	for i := range set {
		var word uint64
		for ; len(keys) > 0 && int(keys[0]>>6) == i; keys = keys[1:] {
			word |= 1 << (keys[0] & 63)
		}
		set[i] &= word
	}
}

// rows returns the number of prefixes of the given length, which is not 0.
func (t *trie) rows(length int) int32 { return t.tiers[length-1].nodes }

// find returns the node that the labels of the first variables of the scope lead to, or -1.
func (t *trie) find(labels []int32, length int) (node int32) {
	for depth := 0; depth < length && node >= 0; depth++ {
		node = t.tiers[depth].child(node, labels[t.scope[depth]])
	}
	return node
}

// each puts in labels every prefix of the given length below a node, and calls visit.
func (t *trie) each(labels []int32, depth, length int, node int32, visit func()) {
	if depth == length {
		visit()
		return
	}
	tier, v := &t.tiers[depth], t.scope[depth]
	if tier.wide {
		for i, label := range tier.keysOf(node) {
			labels[v] = label
			t.each(labels, depth+1, length, tier.first[node]+int32(i), visit)
		}
		return
	}
	for labels[v] = range (relation.Bits{tier.masks[node]}).All() {
		t.each(labels, depth+1, length, tier.rank(node, labels[v]), visit)
	}
}

func (t *trie) bytes() float64 {
	const tierBytes = 80
	total := 0
	for i := range t.tiers {
		tier := &t.tiers[i]
		total += tierBytes + 4*len(tier.first) + 8*len(tier.masks) + 4*len(tier.keys)
	}
	return float64(total)
}

// A trieBuilder takes rows in ascending order. It keeps its memory from one trie to the next.
type trieBuilder struct {
	trie
	spare []tier
}

func (b *trieBuilder) reset(n *network.Network, scope []ground.VarID) {
	for len(b.spare) < len(scope) {
		b.spare = append(b.spare, tier{})
	}
	b.scope, b.tiers = scope, b.spare[:len(scope)]
	for depth, v := range scope {
		t := &b.tiers[depth]
		*t = tier{first: t.first[:0], masks: t.masks[:0], keys: t.keys[:0], wide: n.Size(v) > 64}
	}
	if len(scope) > 0 {
		b.tiers[0].open()
	}
}

func (t *tier) open() {
	t.first = append(t.first, t.nodes)
	if !t.wide {
		t.masks = append(t.masks, 0)
	}
}

// add adds the row that the scope has in labels, which first differs from the last row at depth from.
func (b *trieBuilder) add(labels []int32, from int) {
	for depth := from; depth < len(b.tiers); depth++ {
		t, label := &b.tiers[depth], labels[b.scope[depth]]
		if depth > from {
			t.open()
		}
		t.nodes++
		if t.wide {
			t.keys = append(t.keys, label)
		} else {
			t.masks[len(t.masks)-1] |= 1 << (label & 63)
		}
	}
}

func (b *trieBuilder) finish() *trie {
	done := &trie{b.scope, slices.Clone(b.tiers)}
	var numbers, words int
	for _, t := range done.tiers {
		numbers, words = numbers+len(t.first)+1+len(t.keys), words+len(t.masks)
	}
	allNumbers, allWords := make([]int32, 0, numbers), make([]uint64, 0, words)
	for i := range done.tiers {
		t, start, wordStart := &done.tiers[i], len(allNumbers), len(allWords)
		allNumbers = append(append(append(allNumbers, t.first...), t.nodes), t.keys...)
		allWords = append(allWords, t.masks...)
		t.first, t.keys, t.masks = allNumbers[start:start+len(t.first)+1], allNumbers[start+len(t.first)+1:], allWords[wordStart:]
	}
	return done
}
