package diagram

// A table maps keys to numbers by open addressing, and empties in constant time.
type table struct {
	slots []slot
	used  int
	stamp uint32
}

type slot struct {
	key   uint64
	value int32
	stamp uint32
}

func mix(hash, word uint64) uint64 {
	hash = (hash ^ word) * 0x9e3779b97f4a7c15
	return hash ^ hash>>32
}

func (t *table) reset() {
	t.used, t.stamp = 0, t.stamp+1
	if t.stamp == 0 {
		clear(t.slots)
		t.stamp = 1
	}
}

// put returns the key's number, which is value if it had none.
func (t *table) put(key uint64, value int32) int32 {
	if 2*t.used >= len(t.slots) {
		t.grow()
	}
	mask := uint64(len(t.slots) - 1)
	for at := mix(0, key) & mask; ; at = (at + 1) & mask {
		switch s := &t.slots[at]; {
		case s.stamp != t.stamp:
			*s = slot{key, value, t.stamp}
			t.used++
			return value
		case s.key == key:
			return s.value
		}
	}
}

func (t *table) grow() {
	old := t.slots
	t.slots, t.used = make([]slot, max(2*len(old), 64)), 0
	for _, s := range old {
		if s.stamp == t.stamp {
			t.put(s.key, s.value)
		}
	}
}
