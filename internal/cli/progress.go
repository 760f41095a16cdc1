package cli

import (
	"fmt"
	"os"
	"sync"
	"time"
)

// A progress is what happens beside a long run: output that is held back gets written, and a terminal shows a line that says what is going on.
type progress struct {
	con      *console
	activity string
	start    time.Time
	quit     chan struct{}
	ticking  sync.WaitGroup

	mutex  sync.Mutex // guards the console too
	detail func() string
	shown  bool
	logged string
}

// startProgress takes over the console until stop is called. Meanwhile it may be used only within update.
func startProgress(con *console, activity string) *progress {
	const tick, patience = 100 * time.Millisecond, 500 * time.Millisecond
	p := &progress{con: con, activity: activity, start: time.Now(), quit: make(chan struct{})}
	p.ticking.Go(func() {
		for {
			select {
			case <-p.quit:
				return
			case <-time.After(tick):
			}
			p.mutex.Lock()
			p.erase()
			con.out.Flush()
			if elapsed := time.Since(p.start); con.errTerminal && elapsed > patience {
				p.draw(elapsed)
			}
			p.mutex.Unlock()
		}
	})
	return p
}

// update runs write, which may use the console, and makes detail, if set, what the line says.
func (p *progress) update(write func(), detail func() string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if detail != nil {
		p.detail = detail
	}
	p.erase()
	write()
}

// note changes what the line says. If logged, that also gets a line of its own, unless it is the same as the last.
func (p *progress) note(detail string, logged bool) {
	p.update(func() {
		if logged && detail != p.logged {
			fmt.Fprintf(p.con.errOut, "%7.2f s  %s\n", time.Since(p.start).Seconds(), detail)
			p.logged = detail
		}
	}, func() string { return detail })
}

func (p *progress) draw(elapsed time.Duration) {
	line := fmt.Sprintf("%s for %.1f s", p.activity, elapsed.Seconds())
	if p.detail != nil {
		line += ": " + p.detail()
	}
	line += ". Ctrl-C stops."
	fmt.Fprint(p.con.errOut, p.con.errStyle.Dim(line[:min(len(line), columns(os.Stderr)-1)]))
	p.shown = true
}

func (p *progress) erase() {
	if p.shown {
		fmt.Fprint(p.con.errOut, "\r\x1b[K")
		p.shown = false
	}
}

func (p *progress) stop() {
	close(p.quit)
	p.ticking.Wait()
	p.erase()
}
