package answer

import (
	"math/big"
	"slices"
	"sync"
	"time"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

const (
	// updateInterval keeps a solver that improves a thousand times a second from flooding the client.
	updateInterval = 250 * time.Millisecond
	// bytesPerSecond is how much HTML a panel is given to lay out, so that it can be scrolled between updates.
	bytesPerSecond = 500_000
	// mostPoints is more than a plot has room for.
	mostPoints = 400
)

// A Point is the first objective and its proven bound at a moment. Either is empty until it is known.
type Point struct {
	Seconds   float64 `json:"seconds"`
	Objective string  `json:"objective,omitzero"`
	Bound     string  `json:"bound,omitzero"`
}

// A progress gathers a solver's news from any goroutine, and passes the latest on at intervals.
type progress struct {
	started         time.Time
	finished, ended chan struct{}

	mutex    sync.Mutex
	trace    []Point
	solution *ground.Solution
	bound    *big.Rat
	changed  bool
	news     string
}

// follow starts the updates. The first shows the placeholder, and draw words the best solution so far. Either may be nil.
func (j *job) follow(placeholder *Answer, draw func(best *ground.Solution, bound *big.Rat) Answer) *progress {
	p := &progress{started: time.Now(), finished: make(chan struct{}), ended: make(chan struct{})}
	go func() {
		defer close(p.ended)
		var nextDrawing time.Time
		for ticks := time.Tick(updateInterval); ; {
			select {
			case <-p.finished:
				return
			case <-ticks:
			}
			p.mutex.Lock()
			update, best, bound := Update{News: p.news, Trace: p.traceToNow(), Best: placeholder}, p.solution, p.bound
			placeholder = nil
			due := p.changed && best != nil && draw != nil && time.Now().After(nextDrawing)
			p.changed = p.changed && !due
			p.mutex.Unlock()
			if due {
				const idleForEachBusy = 5
				began := time.Now()
				update.Best = new(draw(best, bound))
				update.Best.Trace = update.Trace
				nextDrawing = time.Now().Add(max(idleForEachBusy*time.Since(began), time.Duration(len(update.Best.HTML))*time.Second/bytesPerSecond))
			}
			j.update(update)
		}
	}()
	return p
}

// end stops the updates, and returns the whole trace.
func (p *progress) end() []Point {
	close(p.finished)
	<-p.ended
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.traceToNow()
}

func (p *progress) improved(solution ground.Solution) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.solution = new(solution.Clone())
}

func (p *progress) say(news string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.news = news
}

func (p *progress) record(standing pipeline.Standing) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	point := p.now()
	if standing.Objective != nil {
		point.Objective = wording.Number(standing.Objective)
	}
	if standing.Bound != nil {
		point.Bound = wording.Number(standing.Bound)
	}
	p.bound, p.news = standing.Bound, standing.String()
	if standing.Objective != nil {
		p.news = "best so far: " + p.news
	}
	if len(p.trace) == mostPoints {
		p.thin()
	}
	p.trace, p.changed = append(p.trace, point), true
}

// thin keeps the last point of each slice of time, of which there are half as many as points.
func (p *progress) thin() {
	width := p.trace[len(p.trace)-1].Seconds / (mostPoints / 2)
	kept := p.trace[:0]
	for i, point := range p.trace {
		if i == len(p.trace)-1 || width > 0 && int(point.Seconds/width) != int(p.trace[i+1].Seconds/width) {
			kept = append(kept, point)
		}
	}
	p.trace = kept
}

func (p *progress) now() (point Point) {
	if len(p.trace) > 0 {
		point = p.trace[len(p.trace)-1]
	}
	point.Seconds = time.Since(p.started).Seconds()
	return point
}

func (p *progress) traceToNow() []Point {
	if len(p.trace) == 0 {
		return nil
	}
	return append(slices.Clone(p.trace), p.now())
}
