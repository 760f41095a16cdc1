package prop

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// Supports is a table turned into sets of rows, which constraints over equal domains can share.
type Supports struct {
	rows, words int
	columns     []supportColumn
}

type supportColumn struct {
	exact []uint64 // for each label in turn, the rows that name it
	wild  []uint64 // the rows that allow any; nil if there are none
}

// NewSupports indexes rows of labels, or relation.AnyLabel, over domains of the given sizes.
func NewSupports(cells []int32, sizes []int) *Supports {
	t := &Supports{rows: len(cells) / len(sizes), columns: make([]supportColumn, len(sizes))}
	t.words = relation.Words(t.rows)
	for i, size := range sizes {
		c := &t.columns[i]
		c.exact = make([]uint64, size*t.words)
		for row := range t.rows {
			if label := cells[row*len(sizes)+i]; label != relation.AnyLabel {
				relation.Bits(t.naming(i, int(label))).Add(int32(row))
				continue
			}
			if c.wild == nil {
				c.wild = make([]uint64, t.words)
			}
			relation.Bits(c.wild).Add(int32(row))
		}
	}
	return t
}

func (t *Supports) naming(column, label int) []uint64 {
	return t.columns[column].exact[label*t.words:][:t.words]
}

// table is Compact-Table: it keeps the set of rows that are still possible, and removes the values that none of them has.
type table struct {
	*Supports
	columns []tableColumn
	valid   []uint64 // the possible rows
	atRoot  []uint64 // the same before any decision
	order   []int32  // the words of valid, those that are not zero first
	nonzero uint64
	checked uint64 // 1 once every column has been filtered

	mask  []uint64
	spots []int32
}

type tableColumn struct {
	*Enum
	seen    []uint64 // by page, the values that valid accounts for
	residue []int32  // by label, and then for the wild rows, the word where support was last found
}

// AddTable adds that the columns, which are different variables, match a row.
func AddTable(s *core.Solver, supports *Supports, columns []*Enum) {
	if supports.rows == 0 {
		s.Require(core.False)
		return
	}
	t := &table{Supports: supports, valid: make([]uint64, supports.words), nonzero: uint64(supports.words)}
	relation.Bits(t.valid).Fill(supports.rows)
	t.atRoot, t.mask = slices.Clone(t.valid), make([]uint64, t.words)
	for w := range t.words {
		t.order = append(t.order, int32(w))
	}
	id := s.Add(t, core.Moderate, true)
	for _, e := range columns {
		c := tableColumn{Enum: e, residue: make([]int32, len(e.Values)+1)}
		for page := range e.Pages {
			c.seen = append(c.seen, e.all(page))
		}
		t.columns = append(t.columns, c)
		e.onChange(s, id)
		s.Work += int64(len(e.Values)/4 + t.words)
	}
}

const emptyTable = -1

func (t *table) Propagate(s *core.Solver) bool {
	changed, last := 0, 0
	for i := range t.columns {
		if t.update(s, i) {
			changed, last = changed+1, i
		}
		if t.nonzero == 0 {
			return s.Fail(emptyTable)
		}
	}
	if s.Level() == 0 {
		copy(t.atRoot, t.valid)
	}
	if t.checked == 0 {
		s.Store(&t.checked, 1)
		changed = 2
	}
	for i := range t.columns {
		if (changed > 1 || changed == 1 && i != last) && !t.filter(s, i) {
			return false
		}
	}
	return true
}

// update drops the rows that a column has ruled out since it was last seen, and reports whether there were any.
func (t *table) update(s *core.Solver, column int) (dropped bool) {
	c := &t.columns[column]
	gone, left := 0, 0
	for page, seen := range c.seen {
		live := c.Live(s, page)
		gone, left = gone+count(seen&^live), left+count(live)
	}
	s.Work++
	if gone == 0 {
		return false
	}
	words, mask, wild := t.order[:t.nonzero], t.mask, t.Supports.columns[column].wild
	keep := left < gone
	for _, w := range words {
		mask[w] = 0
		if keep && wild != nil {
			mask[w] = wild[w]
		}
	}
	for page, seen := range c.seen {
		set := c.Live(s, page)
		if set != seen {
			s.Store(&c.seen[page], set)
		}
		if !keep {
			set = seen &^ set
		}
		for ; set != 0; set &= set - 1 {
			rows := t.naming(column, firstLabel(page, set))
			for _, w := range words {
				mask[w] |= rows[w]
			}
		}
	}
	s.Work += int64(4 + (min(gone, left)+4)*(len(words)+2)>>3)
	return t.restrict(s, keep)
}

// restrict keeps the rows in the mask, or else those outside it.
func (t *table) restrict(s *core.Solver, keep bool) (dropped bool) {
	flip, n := ^uint64(0), t.nonzero
	if keep {
		flip = 0
	}
	for i := int(n) - 1; i >= 0; i-- {
		w := t.order[i]
		rows := t.valid[w] & (t.mask[w] ^ flip)
		if rows == t.valid[w] {
			continue
		}
		s.Store(&t.valid[w], rows)
		dropped = true
		if rows == 0 {
			n--
			t.order[i], t.order[n] = t.order[n], w
		}
	}
	if n != t.nonzero {
		s.Store(&t.nonzero, n)
	}
	return dropped
}

func (t *table) filter(s *core.Solver, column int) bool {
	c := &t.columns[column]
	if c.shift == 0 && count(c.seen[0]) == 1 {
		return true
	}
	if wild := t.Supports.columns[column].wild; wild != nil && t.supported(s, wild, &c.residue[len(c.Values)]) {
		return true
	}
	for page, live := range c.seen {
		lost := uint64(0)
		for set := live; set != 0; set &= set - 1 {
			if label := firstLabel(page, set); !t.supported(s, t.naming(column, label), &c.residue[label]) {
				lost |= set & -set
			}
		}
		s.Work += int64(1 + count(live)>>1)
		if lost != 0 {
			s.Store(&c.seen[page], live&^lost)
			if !s.Narrow(c.Without(page, lost), int32(column)) {
				return false
			}
		}
	}
	return true
}

func (t *table) supported(s *core.Solver, rows []uint64, residue *int32) bool {
	if rows[*residue]&t.valid[*residue] != 0 {
		return true
	}
	s.Work += int64(t.nonzero >> 3)
	for _, w := range t.order[:t.nonzero] {
		if rows[w]&t.valid[w] != 0 {
			*residue = w
			return true
		}
	}
	return false
}

// Explain covers the rows that would have supported the values with removals from other columns.
func (t *table) Explain(s *core.Solver, f core.Literal, note int32) {
	t.rowsAgainst(f, int(note))
	for column := 0; column < len(t.columns) && len(t.spots) > 0; column++ {
		if c := &t.columns[column]; column != int(note) {
			for page := range c.Pages {
				needed := uint64(0)
				for set := c.goneThen(s, page); set != 0 && len(t.spots) > 0; set &= set - 1 {
					s.Work += int64(1 + len(t.spots)>>2)
					if t.cover(t.naming(column, firstLabel(page, set))) {
						needed |= set & -set
					}
				}
				s.Because(c.Without(page, needed))
			}
		}
	}
	s.Work += int64(t.words)
}

// rowsAgainst puts in the mask the rows that f rules out, and in spots the words that have any.
func (t *table) rowsAgainst(f core.Literal, column int) {
	copy(t.mask, t.atRoot)
	if column != emptyTable {
		clear(t.mask)
		copy(t.mask, t.Supports.columns[column].wild)
		page, set := t.columns[column].excluded(f)
		for ; set != 0; set &= set - 1 {
			relation.Bits(t.mask).Unite(t.naming(column, firstLabel(page, set)))
		}
	}
	t.spots = t.spots[:0]
	for w, rows := range t.atRoot {
		t.mask[w] &= rows
		if t.mask[w] != 0 {
			t.spots = append(t.spots, int32(w))
		}
	}
}

// cover takes rows out of the mask, and reports whether it had any of them.
func (t *table) cover(rows []uint64) (useful bool) {
	for i := len(t.spots) - 1; i >= 0; i-- {
		if w := t.spots[i]; t.mask[w]&rows[w] != 0 {
			useful = true
			t.mask[w] &^= rows[w]
			if t.mask[w] == 0 {
				last := len(t.spots) - 1
				t.spots[i], t.spots = t.spots[last], t.spots[:last]
			}
		}
	}
	return useful
}
