package prop

// A backoff rests a costly, redundant propagator for longer and longer while it finds nothing.
type backoff struct{ idle, rest int64 }

// skip reports whether to leave this call out.
func (t *backoff) skip() bool {
	t.rest--
	return t.rest >= 0
}

// record notes whether a call that took so much work found something.
func (t *backoff) record(useful bool, work int64) {
	const patience, longest, dear = 8, 64, 500
	if useful {
		t.idle = t.idle * 3 / 4
	} else {
		t.idle = min(t.idle+1+work/dear, patience*max(longest, work/dear))
	}
	t.rest = t.idle / patience
}
