package server

import (
	"context"
	"sync/atomic"
	"time"

	"go.lsp.dev/protocol"
)

// progressInterval keeps a solver that improves a thousand times a second from flooding the client.
const progressInterval = 250 * time.Millisecond

// A progress tells the client how long a command has run, and its latest news.
type progress struct {
	news     atomic.Pointer[string]
	finished chan struct{}
	ended    chan struct{}
}

// startProgress reports under a token, which it first has the client create unless the client gave it.
func (s *server) startProgress(ctx context.Context, token protocol.ProgressToken, given bool, title string) *progress {
	p := &progress{finished: make(chan struct{}), ended: make(chan struct{})}
	send := func(value any) {
		s.notify(protocol.MethodProgress, &protocol.ProgressParams{Token: token, Value: encode(value)})
	}
	created := func() bool {
		ctx, cancel := context.WithTimeout(ctx, clientTimeout)
		defer cancel()
		_, err := s.conn.Call(ctx, protocol.MethodWindowWorkDoneProgressCreate, &protocol.WorkDoneProgressCreateParams{Token: token}, nil)
		return err == nil
	}
	go func() {
		defer close(p.ended)
		if !given && (!s.client.Capabilities.Window.WorkDoneProgress || !created()) {
			return
		}
		send(&protocol.WorkDoneProgressBegin{Kind: "begin", Title: title, Cancellable: new(true)})
		defer send(&protocol.WorkDoneProgressEnd{Kind: "end"})
		last := ""
		for start, ticks := time.Now(), time.Tick(progressInterval); ; {
			select {
			case <-p.finished:
				return
			case <-ticks:
			}
			message := time.Since(start).Truncate(time.Second).String()
			if news := p.news.Load(); news != nil {
				message += ", " + *news
			}
			if message != last {
				send(&protocol.WorkDoneProgressReport{Kind: "report", Message: &message})
			}
			last = message
		}
	}()
	return p
}

func (p *progress) report(news string) { p.news.Store(&news) }

// end returns once the client has been told, since a token may not be used after its request is answered.
func (p *progress) end() {
	close(p.finished)
	<-p.ended
}
