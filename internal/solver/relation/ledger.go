package relation

import "github.com/cspc-lang/cspc/internal/solver/engine"

// A Ledger accounts for the memory of tables, so that a method can refuse before it allocates.
type Ledger struct {
	Allowed int64 // bytes; 0 is no limit but the machine's
	Taken   float64
}

// addressable is more than any machine here has, and little enough that sizes below it fit an int.
const addressable = 1 << 40

// Limit returns the bytes that may be taken in all.
func (l *Ledger) Limit() float64 {
	if l.Allowed <= 0 {
		return addressable
	}
	return float64(min(l.Allowed, addressable))
}

// Take records an allocation that is about to be made, or returns an engine.MemoryError.
func (l *Ledger) Take(bytes float64) error {
	if l.Taken+bytes > l.Limit() {
		return &engine.MemoryError{Needed: l.Taken + bytes, Allowed: int64(l.Limit())}
	}
	l.Taken += bytes
	return nil
}

// Release records that memory has been let go.
func (l *Ledger) Release(bytes float64) { l.Taken -= bytes }
