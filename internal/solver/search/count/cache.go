package count

import (
	"encoding/binary"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
)

// A cache holds the counts of components, under keys that spell out all that a count depends on.
type cache struct {
	counts    map[string]tally
	added     []string // the keys, oldest first
	forgotten int      // how many came before those
	bytes     int64
	allowed   int64
	key       []byte
}

func newCache(memory int64) cache {
	const usual = 256 << 20
	if memory <= 0 || memory > usual {
		memory = usual
	}
	return cache{counts: map[string]tally{}, allowed: memory}
}

func (c *cache) mark() int { return c.forgotten + len(c.added) }

func (c *cache) forgetSince(mark int) {
	keep := max(mark-c.forgotten, 0)
	for _, key := range c.added[keep:] {
		delete(c.counts, key)
		c.bytes -= entryBytes(key)
	}
	c.added = c.added[:keep]
}

func entryBytes(key string) int64 { return int64(len(key)) + 96 }

func (c *cache) remember(key string, n tally) {
	c.bytes += entryBytes(key)
	if c.bytes > c.allowed {
		clear(c.counts)
		c.forgotten, c.added, c.bytes = c.mark(), c.added[:0], entryBytes(key)
	}
	c.counts[key], c.added = n, append(c.added, key)
}

// recall looks a component up, and leaves its key in w.key.
func (w *Walker) recall(part component) (n tally, known bool) {
	slices.Sort(part.vars)
	slices.Sort(part.constraints)
	w.key = binary.AppendUvarint(w.key[:0], uint64(len(part.vars)))
	for _, v := range part.vars {
		w.note(int64(v))
		if w.Small(v) {
			w.key = binary.AppendUvarint(w.key, w.Mask(v))
			continue
		}
		w.note(w.Min(v.Plus()))
		w.note(w.Max(v.Plus()))
		if enum := w.Enums[v]; enum != nil {
			for _, page := range enum.Pages {
				w.key = binary.AppendUvarint(w.key, w.Mask(page))
			}
		}
	}
	// A constraint with no fixed variable needs no mention: the variables and their domains say all about it.
	for _, i := range part.constraints {
		if c := &w.Problem.Constraints[i]; !w.OmitFromCacheKey[i] && w.noteFixed(c.Scope) {
			w.note(int64(i))
			w.noteResidue(c.Expr)
			w.Work += int64(c.Expr.Size)
		}
	}
	w.Work += int64(30 + len(w.key) + 4*len(part.constraints))
	n, known = w.counts[string(w.key)]
	if known {
		w.stats.CacheHits++
	}
	return n, known
}

func (w *Walker) note(n int64) { w.key = binary.AppendVarint(w.key, n) }

// noteFixed puts the fixed variables' values at hand, and reports whether there are any.
func (w *Walker) noteFixed(scope []ground.VarID) (some bool) {
	for _, v := range scope {
		if w.Fixed(encode.Var(v)) {
			w.values[v], some = w.Value(encode.Var(v)), true
		}
	}
	return some
}

// noteResidue adds to the key what the fixed parts of e come to, unless all of e is fixed, which it reports.
// The fixed parts of a sum or a connective count only together.
func (w *Walker) noteResidue(e *ground.Expr) (fixed bool) {
	if e.Op == ground.OpVar {
		return w.Fixed(encode.Var(e.Var()))
	}
	if e.ConstantList() {
		return true
	}
	start, open := len(w.key), false
	var total int64
	for _, arg := range e.Args {
		switch {
		case !w.noteResidue(arg):
			open = true
		case arg.Op == ground.OpConst || arg.ConstantList():
		case arg.Op == ground.OpList:
			for _, item := range arg.Args {
				w.note(item.Eval(w.values))
			}
		case e.Op == ground.OpSum:
			total += arg.Eval(w.values)
		case e.Op == ground.OpAnd || e.Op == ground.OpOr:
			if arg.Holds(w.values) == (e.Op == ground.OpOr) {
				total = 1
			}
		default:
			w.note(arg.Eval(w.values))
		}
	}
	if !open {
		w.key = w.key[:start]
	} else if e.Op == ground.OpSum || e.Op == ground.OpAnd || e.Op == ground.OpOr {
		w.note(total)
	}
	return !open
}
