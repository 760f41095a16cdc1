package distnet

import "github.com/cspc-lang/cspc/internal/util/work"

// strongParts returns the strongly connected parts of the network without one point, each before
// any that has an edge to it, and a number for each point's part. It is Tarjan's algorithm.
func (n *Network) strongParts(m *work.Meter, without Point) (parts [][]Point, partOf []int32) {
	type visit struct {
		point           Point
		nextArc, lowest int32
	}
	// A mark is 0 until its point is reached, then its place in open from 1, and last the number of its part.
	firstPart := int32(n.Points()) + 1
	marks, room := make([]int32, n.Points()), make([]Point, n.Points())
	marks[without] = firstPart
	var path []visit
	var open []Point
	enter := func(p Point) {
		open = append(open, p)
		marks[p] = int32(len(open))
		path = append(path, visit{point: p, lowest: marks[p]})
		m.Spend(int64(2 + len(n.out[p])))
	}
	for start := range Point(n.Points()) {
		if marks[start] == 0 {
			enter(start)
		}
		for len(path) > 0 && m.Err() == nil {
			at := &path[len(path)-1]
			if arcs := n.out[at.point]; int(at.nextArc) < len(arcs) {
				other := arcs[at.nextArc].Other
				at.nextArc++
				if marks[other] == 0 {
					enter(other)
				} else {
					at.lowest = min(at.lowest, marks[other])
				}
				continue
			}
			path = path[:len(path)-1]
			if at.lowest < marks[at.point] {
				path[len(path)-1].lowest = min(path[len(path)-1].lowest, at.lowest)
				continue
			}
			size := copy(room, open[at.lowest-1:])
			part := room[:size]
			parts, open, room = append(parts, part), open[:at.lowest-1], room[size:]
			for _, p := range part {
				marks[p] = firstPart + int32(len(parts))
			}
		}
	}
	return parts, marks
}
