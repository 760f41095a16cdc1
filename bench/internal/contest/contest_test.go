package contest

import "testing"

func TestPoints(t *testing.T) {
	// From the best to the worst.
	ranked := []Result{{true, 5, true, 2}, {true, 5, true, 3}, {true, 5, false, 1}, {true, 6, false, 1}, {}}
	for i, a := range ranked {
		for j, b := range ranked[i:] {
			want := 1.0
			if j == 0 {
				want = 0.5
			}
			if Points(a, b) != want || Points(b, a) != 1-want || Contradict(a, b) {
				t.Errorf("%v against %v", a, b)
			}
		}
	}
	if Points(Result{true, 5, true, 10}, Result{true, 5, true, 14}) != 0.5 {
		t.Error("a proof that is only a little faster wins")
	}
	if !Contradict(Result{true, 4, false, 1}, ranked[0]) || !Contradict(Result{Proved: true}, ranked[3]) {
		t.Error("a false proof goes unnoticed")
	}
}
