package tour

// A cycle is a tour in an array, which remembers its changes so that they can be undone.
type cycle struct {
	order     []int32
	place     []int32 // by town
	reversals []stretch
	steps     int64 // not yet charged
}

// A stretch is so many places from the first on, round the end of the array if need be.
type stretch struct{ first, size int }

func (c *cycle) set(order []int32) {
	c.order, c.place = append(c.order[:0], order...), make([]int32, len(order))
	for i, town := range order {
		c.place[town] = int32(i)
	}
}

func (c *cycle) next(town int32, forward bool) int32 {
	at := int(c.place[town])
	switch {
	case forward && at == len(c.order)-1:
		return c.order[0]
	case forward:
		return c.order[at+1]
	case at == 0:
		return c.order[len(c.order)-1]
	}
	return c.order[at-1]
}

// distance returns the number of arcs from one town to another.
func (c *cycle) distance(from, to int32, forward bool) int {
	d := int(c.place[to] - c.place[from])
	if !forward {
		d = -d
	}
	if d < 0 {
		d += len(c.order)
	}
	return d
}

func (c *cycle) reverse(first, size int) {
	c.reversals = append(c.reversals, stretch{first, size})
	c.mirror(stretch{first, size})
}

func (c *cycle) mirror(s stretch) {
	n := len(c.order)
	i, j := s.first, s.first+s.size-1
	if j >= n {
		j -= n
	}
	for range s.size / 2 {
		a, b := c.order[i], c.order[j]
		c.order[i], c.order[j], c.place[a], c.place[b] = b, a, int32(j), int32(i)
		i++
		if i == n {
			i = 0
		}
		j--
		if j < 0 {
			j = n - 1
		}
	}
	c.steps += int64(3 + s.size/4)
}

// undo takes back all but so many reversals.
func (c *cycle) undo(keep int) {
	for i := len(c.reversals) - 1; i >= keep; i-- {
		c.mirror(c.reversals[i])
	}
	c.reversals = c.reversals[:keep]
}

// flip reverses the path from one town to another, or the rest of the tour if that is shorter.
func (c *cycle) flip(from, to int32, forward bool) {
	if !forward {
		from, to = to, from
	}
	if n, size := len(c.order), c.distance(from, to, true)+1; 2*size > n {
		c.reverse(int(c.place[c.next(to, true)]), n-size)
	} else {
		c.reverse(int(c.place[from]), size)
	}
}

// exchange swaps two of the three paths that start at these towns, which lie in this order. Any two give the same tour.
func (c *cycle) exchange(x, y, z int32) {
	first, second, third := c.distance(x, y, true), c.distance(y, z, true), c.distance(z, x, true)
	for third < max(first, second) {
		x, y, z, first, second, third = y, z, x, second, third, first
	}
	start, middle := int(c.place[x]), int(c.place[y])
	c.reverse(start, first)
	c.reverse(middle, second)
	c.reverse(start, first+second)
}
