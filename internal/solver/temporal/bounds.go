package temporal

import (
	"github.com/cspc-lang/cspc/internal/solver/temporal/distnet"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Bounds returns each limit on the system's grid, where the origin is the point after the variables.
// Any of them contradict each other exactly when their limits do.
func (s *System) Bounds(m *work.Meter) ([]distnet.Bound, error) {
	n, err := s.grid(m)
	if err != nil {
		return nil, err
	}
	bounds := make([]distnet.Bound, len(s.Limits))
	for i := 0; i < len(bounds) && m.Spend(2); i++ {
		l := s.Limits[i]
		length, fits := n.length(m, l)
		if !fits {
			return nil, s.overflow(l)
		}
		bounds[i] = distnet.Bound{From: s.point(l.From), To: s.point(l.To), Length: length}
	}
	return bounds, m.Err()
}
