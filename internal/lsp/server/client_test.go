package server

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"
	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/uri"
)

// The tests speak plain JSON with types of their own, so that they share no conversion with the server.
type (
	object   = map[string]any
	position struct {
		Line      int `json:"line"`
		Character int `json:"character"`
	}
	extent struct {
		Start position `json:"start"`
		End   position `json:"end"`
	}
	location struct {
		URI   string
		Range extent
	}
	textEdit struct {
		Range   extent
		NewText string
	}
	diagnostic struct {
		Range              extent
		Severity           int
		Code, Message      string
		Tags               []int
		RelatedInformation []struct{ Location location }
	}
	publication struct {
		URI         string
		Version     int
		Diagnostics []diagnostic
	}
)

// deadline only ends a test that has gone wrong.
const deadline = time.Minute

// An editor is a client on a real connection to a server.
type editor struct {
	t      testing.TB
	conn   jsonrpc2.Conn
	pipe   io.Closer
	served chan error
	folder string

	mutex   sync.Mutex
	inbox   []*jsonrpc2.Request
	posted  chan struct{}
	replies object // to the server's requests, by method
}

// connect returns an editor that has said nothing yet. Given a role, the server solves in the test binary.
func connect(t testing.TB, role ...string) *editor {
	near, far := net.Pipe()
	e := &editor{t: t, pipe: near, served: make(chan error, 1), posted: make(chan struct{}, 1), folder: t.TempDir()}
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		if role != nil {
			role = []string{os.Args[0], role[0]}
		}
		e.served <- Serve(context.Background(), far, far, role...)
		far.Close()
	}()
	e.conn = jsonrpc2.NewConn(jsonrpc2.NewStream(near))
	e.conn.Go(context.Background(), func(_ context.Context, request *jsonrpc2.Request) (any, error) {
		e.mutex.Lock()
		defer e.mutex.Unlock()
		e.inbox = append(e.inbox, request.Clone())
		select {
		case e.posted <- struct{}{}:
		default:
		}
		return e.replies[request.Method()], nil
	})
	t.Cleanup(func() {
		near.Close()
		<-ended
		for _, message := range e.received("window/logMessage") {
			t.Errorf("the server logged %s", message)
		}
	})
	return e
}

// modern are the capabilities for documents that editors of today declare.
var modern = object{
	"hover":          object{"contentFormat": []string{"markdown"}},
	"documentSymbol": object{"hierarchicalDocumentSymbolSupport": true},
	"codeAction":     object{"codeActionLiteralSupport": object{}},
	"signatureHelp":  object{"signatureInformation": object{"parameterInformation": object{"labelOffsetSupport": true}}},
	"rename":         object{"prepareSupport": true},
}

// start returns an initialised editor. The extras are further parameters of initialize.
func start(t testing.TB, extras ...object) *editor { return connect(t).initialized(extras...) }

func (e *editor) initialized(extras ...object) *editor {
	params := object{"rootUri": uri.File(e.folder), "capabilities": object{"textDocument": modern}}
	for _, extra := range extras {
		for key, value := range extra {
			params[key] = value
		}
	}
	e.must("initialize", params, nil)
	e.notify("initialized", object{})
	return e
}

func (e *editor) call(method string, params, result any) error {
	ctx, cancel := context.WithTimeout(context.Background(), deadline)
	defer cancel()
	var raw jsonrpc2.RawMessage
	if _, err := e.conn.Call(ctx, method, params, &raw); err != nil || result == nil || raw == nil {
		return err
	}
	return json.Unmarshal(raw, result)
}

func (e *editor) must(method string, params, result any) {
	e.t.Helper()
	if err := e.call(method, params, result); err != nil {
		e.t.Fatalf("%s: %v", method, err)
	}
}

func (e *editor) notify(method string, params any) {
	e.t.Helper()
	if err := e.conn.Notify(context.Background(), method, params); err != nil {
		e.t.Fatalf("%s: %v", method, err)
	}
}

// received takes the messages of a method that have come so far.
func (e *editor) received(method string) (params []string) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	e.inbox = slices.DeleteFunc(e.inbox, func(message *jsonrpc2.Request) bool {
		if message.Method() == method {
			params = append(params, string(message.Params()))
		}
		return message.Method() == method
	})
	return params
}

// await takes messages of a method until one is accepted, and returns that one.
func await[P any](e *editor, method string, accept func(P) bool) P {
	e.t.Helper()
	var last []byte
	for timeout := time.After(deadline); ; {
		e.mutex.Lock()
		at := slices.IndexFunc(e.inbox, func(message *jsonrpc2.Request) bool { return message.Method() == method })
		if at >= 0 {
			last = e.inbox[at].Params()
			e.inbox = slices.Delete(e.inbox, at, at+1)
		}
		e.mutex.Unlock()
		if at >= 0 {
			var params P
			if err := json.Unmarshal(last, &params); err != nil && last != nil {
				e.t.Fatal(err)
			}
			if accept == nil || accept(params) {
				return params
			}
			continue
		}
		select {
		case <-e.posted:
		case <-timeout:
			e.t.Fatalf("no fitting %s came; the last was %s", method, last)
		}
	}
}

// save writes a file as editors do, by renaming.
func (e *editor) save(name, content string) {
	e.t.Helper()
	path := filepath.Join(e.folder, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		e.t.Fatal(err)
	}
	if err := os.WriteFile(path+"~", []byte(content), 0o600); err != nil {
		e.t.Fatal(err)
	}
	if err := os.Rename(path+"~", path); err != nil {
		e.t.Fatal(err)
	}
}

// A buffer is the editor's copy of an open document.
type buffer struct {
	*editor
	uri     string
	text    string
	version int
}

func (e *editor) open(text string) *buffer {
	return e.openAs(string(uri.File(filepath.Join(e.folder, "model.csp"))), text)
}

func (e *editor) openAs(at, text string) *buffer {
	e.notify("textDocument/didOpen", object{"textDocument": object{"uri": at, "languageId": "csp", "version": 1, "text": text}})
	return &buffer{e, at, text, 1}
}

func (b *buffer) position(offset int) position {
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(b.text[:offset]), "\n")
	return position{len(lines) - 1, len(utf16.Encode([]rune(lines[len(lines)-1])))}
}

func (b *buffer) offset(at position) int {
	b.t.Helper()
	for offset := range b.text + " " {
		if b.position(offset) == at && (offset == 0 || !strings.HasPrefix(b.text[offset-1:], "\r\n")) {
			return offset
		}
	}
	b.t.Fatalf("%v is not in the text", at)
	return 0
}

func (b *buffer) slice(r extent) string { return b.text[b.offset(r.Start):b.offset(r.End)] }

// find returns where a piece of the text starts, or where the ‸ in it is.
func (b *buffer) find(piece string) int {
	b.t.Helper()
	at := strings.Index(b.text, strings.Replace(piece, "‸", "", 1))
	if at < 0 {
		b.t.Fatalf("%q is not in the text", piece)
	}
	return at + max(0, strings.Index(piece, "‸"))
}

// about returns the parameters of a request on the document, with further keys and values.
func (b *buffer) about(more ...any) object {
	params := object{"textDocument": object{"uri": b.uri}}
	for pair := range slices.Chunk(more, 2) {
		params[pair[0].(string)] = pair[1]
	}
	return params
}

func (b *buffer) at(piece string, more ...any) object {
	b.t.Helper()
	return b.about(append(more, "position", b.position(b.find(piece)))...)
}

// splice changes the editor's copy, and returns the change to send.
func (b *buffer) splice(from, to int, text string) object {
	change := object{"range": extent{b.position(from), b.position(to)}, "text": text}
	b.text = b.text[:from] + text + b.text[to:]
	return change
}

func (b *buffer) send(changes ...object) {
	b.version++
	b.notify("textDocument/didChange", object{"textDocument": object{"uri": b.uri, "version": b.version}, "contentChanges": changes})
}

func (b *buffer) replace(old, text string) {
	b.t.Helper()
	b.send(b.splice(b.find(old), b.find(old)+len(old), text))
}

func (b *buffer) append(text string) { b.send(b.splice(len(b.text), len(b.text), text)) }

// edited returns the text as it would be after edits.
func (b *buffer) edited(edits []textEdit) string {
	slices.SortStableFunc(edits, func(x, y textEdit) int { return b.offset(x.Range.Start) - b.offset(y.Range.Start) })
	text := b.text
	for _, edit := range slices.Backward(edits) {
		text = text[:b.offset(edit.Range.Start)] + edit.NewText + text[b.offset(edit.Range.End):]
	}
	return text
}

// diagnosed waits for diagnostics of the current version that have the code, or no errors if it is "".
func (b *buffer) diagnosed(code string) []diagnostic {
	b.t.Helper()
	var found []diagnostic
	await(b.editor, "textDocument/publishDiagnostics", func(p publication) bool {
		found = slices.DeleteFunc(p.Diagnostics, func(d diagnostic) bool { return d.Code != code && (code != "" || d.Severity != 1) })
		return p.URI == b.uri && p.Version == b.version && (len(found) > 0) == (code != "")
	})
	return found
}

// hover waits for the analysis first. The server does not, so what it says before then depends on timing.
func (b *buffer) hover(piece string) string {
	b.t.Helper()
	return b.settled().hoverAtOnce(piece)
}

func (b *buffer) hoverAtOnce(piece string) string {
	b.t.Helper()
	var hover struct{ Contents struct{ Value string } }
	b.must("textDocument/hover", b.at(piece), &hover)
	return hover.Contents.Value
}

// lenses returns each lens's title after its line's number, from 1. It waits for the analysis, as lenses do.
func (b *buffer) lenses() []string {
	b.t.Helper()
	var lenses []struct {
		Range   extent
		Command struct{ Title string }
	}
	b.must("textDocument/codeLens", b.about(), &lenses)
	var titles []string
	for _, lens := range lenses {
		titles = append(titles, fmt.Sprintf("%d: %s", lens.Range.Start.Line+1, lens.Command.Title))
	}
	return titles
}

func expectAll(t testing.TB, got string, pieces ...string) {
	t.Helper()
	for _, piece := range pieces {
		if unwanted, negated := strings.CutPrefix(piece, "!"); strings.Contains(got, unwanted) == negated {
			t.Errorf("want %q, got:\n%s", piece, got)
		}
	}
}

func expectEqual[T any](t testing.TB, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}
