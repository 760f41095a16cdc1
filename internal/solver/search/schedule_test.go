package search

import "github.com/cspc-lang/cspc/internal/ground"

// tasks returns tasks of which some are optional, or vary in length or need with a mode.
func (s *sketch) tasks(starts, modes []*ground.Expr) (tasks []ground.Task) {
	for _, start := range starts {
		task := ground.Task{Start: start, Length: s.Const(1 + s.Int64N(3)), Need: s.Const(1 + s.Int64N(2))}
		switch s.IntN(8) {
		case 0:
			task.Length = s.Sum(s.Int64N(2), s.any(modes))
		case 1:
			task.Need = s.Sum(1, s.any(modes))
		case 2:
			task.Present = s.eq(s.any(modes), s.Const(1))
		}
		tasks = append(tasks, task)
	}
	return tasks
}

func (s *sketch) covers(t ground.Task, moment *ground.Expr) *ground.Expr {
	return s.Binary(ground.OpMul, t.Need, s.And(s.le(t.Start, moment), s.lt(moment, s.Sum(0, t.Start, t.Length))))
}

// project returns tasks of constant sizes with a precedence, whose makespan is minimised.
func (s *sketch) project(n int, horizon int64) (tasks []ground.Task) {
	starts := s.vars(n, 0, horizon)
	var ends []*ground.Expr
	for _, start := range starts {
		task := ground.Task{Start: start, Length: s.Const(1 + s.Int64N(2)), Need: s.Const(1 + s.Int64N(2))}
		tasks, ends = append(tasks, task), append(ends, s.Sum(0, start, task.Length))
	}
	s.require(s.le(ends[0], starts[1]))
	s.minimize(s.Extreme(ground.OpMax, ends...))
	return tasks
}

func init() {
	families["no_overlap"] = func(s *sketch) {
		starts, modes := s.vars(4, 0, 5), s.vars(2, 0, 1)
		s.require(s.sometimes(s.NoOverlap(s.tasks(starts, modes)...), starts))
		s.minimize(s.weighted(starts))
	}
	families["cumulative"] = func(s *sketch) {
		starts, modes := s.vars(5, 0, 3), s.vars(1, 0, 1)
		peak := s.Cumulative(s.tasks(starts, modes)...)
		if s.IntN(3) == 0 {
			s.require(s.eq(peak, s.Const(3)))
		} else {
			s.require(s.sometimes(s.le(peak, s.Sum(2, s.any(modes))), starts))
		}
		s.minimize(s.weighted(starts))
	}
	families["loads at starts"] = func(s *sketch) {
		tasks := s.project(4, 4)
		for i, t := range tasks[s.IntN(4)/3:] {
			load := []*ground.Expr{t.Need}
			for _, u := range tasks {
				if u != t {
					load = append(load, s.covers(u, t.Start))
				}
			}
			s.require(s.le(s.Sum(0, load...), s.Const(2+int64(i*s.IntN(5)/9))))
		}
	}
	families["loads at moments"] = func(s *sketch) {
		tasks := s.project(4, 4)
		for moment := s.Int64N(4) / 3; moment <= 4; moment++ {
			var load []*ground.Expr
			for _, u := range tasks {
				load = append(load, s.covers(u, s.Const(moment)))
			}
			s.require(s.le(s.Sum(0, load...), s.Const(2)))
		}
	}
	families["flexible shop"] = func(s *sketch) {
		tasks, on, spelling := s.project(4, 3), s.vars(4, 1, 2), s.IntN(2)
		for i, a := range tasks {
			for j, b := range tasks[:i] {
				apart := s.Or(s.le(s.Sum(s.Int64N(12)/11, a.Start, a.Length), b.Start), s.le(s.Sum(0, b.Start, b.Length), a.Start))
				if spelling == 0 {
					s.require(s.Or(s.ne(on[i], on[j]), apart))
					continue
				}
				for m := range int64(2) {
					s.require(s.Or(s.ne(on[i], s.Const(1+m)), s.ne(on[j], s.Const(1+m)), apart))
				}
			}
		}
	}
}
