package prop

import (
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// A PagedRelation is a Relation between Enums of any number of pages.
type PagedRelation struct {
	rows    []uint64 // for each label of this variable, a word for each page of the other
	pages   int
	reverse *PagedRelation
	danger  int
}

// NewPagedRelation returns the matrix, which has a row for each label of x, cut into pages.
func NewPagedRelation(matrix *relation.Matrix, x, y *Enum) *PagedRelation {
	forward, backward := paged(matrix, y), paged(matrix.Transposed(), x)
	forward.reverse, backward.reverse = backward, forward
	forward.danger, backward.danger = backward.danger, forward.danger
	return forward
}

// paged returns the rows in the pages of their columns, with the danger of the reverse.
func paged(matrix *relation.Matrix, columns *Enum) *PagedRelation {
	r := &PagedRelation{pages: len(columns.Pages), rows: make([]uint64, 0, matrix.Rows*len(columns.Pages))}
	for label := range int32(matrix.Rows) {
		row, excluded := matrix.Row(label), matrix.Cols
		for page := range r.pages {
			word, offset := page*pageSize/64, uint(page*pageSize%64)
			set := row[word] >> offset
			if word+1 < len(row) {
				set |= row[word+1] << (64 - offset)
			}
			set &= columns.all(page)
			r.rows, excluded = append(r.rows, set), excluded-count(set)
		}
		r.danger = max(r.danger, excluded)
	}
	return r
}

func (r *PagedRelation) row(label int) []uint64 { return r.rows[label*r.pages:][:r.pages] }

// supports reports whether the label goes with any of the other variable's values.
func (r *PagedRelation) supports(label int, others []uint64) bool {
	for page, set := range r.row(label) {
		if set&others[page] != 0 {
			return true
		}
	}
	return false
}

// A PagedLink is a relation between two different variables, with a row for each value of X.
type PagedLink struct {
	X, Y     *Enum
	Relation *PagedRelation
}

type pagedArc struct {
	*PagedRelation
	to *Enum
}

// pagedNeighbours keeps all that are linked to one variable arc consistent with it.
type pagedNeighbours struct {
	from   *Enum
	arcs   []pagedArc
	danger int      // the greatest of theirs
	live   []uint64 // by page
}

// AddPagedLinks adds arc consistency on the links, a page of values at a time.
func AddPagedLinks(s *core.Solver, links []PagedLink) {
	all := map[*Enum]*pagedNeighbours{}
	add := func(from *Enum, a pagedArc) {
		n := all[from]
		if n == nil {
			n = &pagedNeighbours{from: from, live: make([]uint64, len(from.Pages))}
			all[from] = n
			from.onChange(s, s.Add(n, core.Cheap, true))
		}
		n.arcs, n.danger = append(n.arcs, a), max(n.danger, a.danger)
	}
	for _, l := range links {
		add(l.X, pagedArc{l.Relation, l.Y})
		add(l.Y, pagedArc{l.Relation.reverse, l.X})
	}
	s.Work += int64(20 * len(links))
}

func (n *pagedNeighbours) Propagate(s *core.Solver) bool {
	size, first, last := 0, len(n.from.Values), 0
	for page := range n.live {
		n.live[page] = n.from.Live(s, page)
		if n.live[page] != 0 {
			size, first, last = size+count(n.live[page]), min(first, firstLabel(page, n.live[page])), lastLabel(page, n.live[page])
		}
	}
	s.Work += int64(len(n.live))
	if size == 0 || size > n.danger {
		return true
	}
	for i, a := range n.arcs {
		s.Work++
		if a.danger < size {
			continue
		}
		lowest, highest := a.row(first), a.row(last)
		for page := range lowest {
			lost := a.to.Live(s, page) &^ (lowest[page] | highest[page])
			s.Work++
			if lost != 0 && size > 2 {
				lost = n.unsupported(s, a, page, lost, size)
			}
			if lost != 0 && !s.Narrow(a.to.Without(page, lost), int32(i)) {
				return false
			}
		}
	}
	return true
}

// unsupported returns those of some values on a neighbour's page that go with none of the live ones, of which there are size.
func (n *pagedNeighbours) unsupported(s *core.Solver, a pagedArc, page int, doubted uint64, size int) uint64 {
	s.Work += int64(min(count(doubted), size))
	if count(doubted) <= size {
		for rest := doubted; rest != 0; rest &= rest - 1 {
			if a.reverse.supports(firstLabel(page, rest), n.live) {
				doubted &^= rest & -rest
			}
		}
		return doubted
	}
	for own, set := range n.live {
		for ; set != 0 && doubted != 0; set &= set - 1 {
			doubted &^= a.row(firstLabel(own, set))[page]
		}
	}
	return doubted
}

func (n *pagedNeighbours) Explain(s *core.Solver, f core.Literal, note int32) {
	a := n.arcs[note]
	page, lost := a.to.excluded(f)
	for own := range n.live {
		var supports uint64
		for rest := lost; rest != 0; rest &= rest - 1 {
			supports |= a.reverse.row(firstLabel(page, rest))[own]
		}
		if supports != 0 {
			s.Because(n.from.Without(own, supports))
		}
	}
	s.Work += int64(len(n.live) * count(lost) / 2)
}
