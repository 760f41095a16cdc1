package work

import (
	"context"
	"errors"
	"testing"
)

func spin(m *Meter) (steps int) {
	for m.Spend(1) {
		steps++
	}
	return steps
}

func TestBudgetIsExact(t *testing.T) {
	m := New(t.Context(), 250_000)
	if steps := spin(m); steps != 250_000 || !errors.Is(m.Err(), ErrExhausted) || m.Spend(0) {
		t.Fatalf("ran %d steps and ended with %v", steps, m.Err())
	}
}

func TestChildChargesParent(t *testing.T) {
	m := New(t.Context(), 100)
	m.Within(30, func(child *Meter) { spin(child) })
	if m.Used() != 31 || m.Err() != nil {
		t.Fatalf("parent used %d, error %v", m.Used(), m.Err())
	}
	m.Within(Unlimited, func(child *Meter) { spin(child) })
	if m.Used() != 101 || m.Err() == nil {
		t.Fatalf("parent used %d, error %v", m.Used(), m.Err())
	}
}

func TestCancellationStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if m := New(ctx, Unlimited); spin(m) != 0 || !Stopped(m.Err()) {
		t.Fatalf("error %v", m.Err())
	}
}

func TestTaskResumes(t *testing.T) {
	steps := 0
	task := NewTask(t.Context(), func(m *Meter) {
		for steps < 25 && m.Spend(1) {
			steps++
		}
	})
	defer task.Stop()
	for _, want := range []int{10, 20, 25} {
		if done := task.Advance(10); steps != want || done != (want == 25) {
			t.Fatalf("at %d steps, done %v; want %d", steps, done, want)
		}
	}
}

func TestAnInterruptThatStopsAChildStopsItsParent(t *testing.T) {
	for name, child := range map[string]func(*Meter){
		"within": func(m *Meter) { m.Within(Unlimited, func(m *Meter) { m.Spend(1) }) },
		"task":   func(m *Meter) { NewTask(m.Context(), func(m *Meter) { m.Spend(1) }).AdvanceUnder(m, Millisecond) },
	} {
		ctx, cancel := context.WithCancel(t.Context())
		m := New(ctx, Unlimited)
		m.Spend(1)
		cancel()
		child(m)
		if !errors.Is(m.Err(), context.Canceled) {
			t.Errorf("%s: the parent has %v", name, m.Err())
		}
	}
}
