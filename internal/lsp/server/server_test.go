package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/internal/lsp/worker"
)

func expectCode(t *testing.T, err error, want jsonrpc2.Code) {
	t.Helper()
	if got, ok := errors.AsType[*jsonrpc2.Error](err); !ok || got.Code != want {
		t.Errorf("got %v, want an error with code %d", err, want)
	}
}

func TestLifecycle(t *testing.T) {
	e := connect(t)
	expectCode(t, e.call("textDocument/hover", object{}, nil), jsonrpc2.ServerNotInitialized)
	e.notify("textDocument/didOpen", object{})
	e.must("initialize", object{"capabilities": []int{}, "processId": nil, "rootUri": nil}, nil)
	expectCode(t, e.call("initialize", object{}, nil), jsonrpc2.InvalidRequest)
	e.must("shutdown", nil, nil)
	expectCode(t, e.call("textDocument/hover", object{}, nil), jsonrpc2.InvalidRequest)
	e.notify("exit", nil)
	if err := <-e.served; err != nil {
		t.Error(err)
	}
	e.received("window/logMessage")
}

func TestExitWithoutShutdownIsAnError(t *testing.T) {
	e := start(t)
	e.notify("exit", nil)
	expectAll(t, fmt.Sprint(<-e.served), "without asking for a shutdown")
}

func TestEndsWhenTheClientHangsUpDuringACommand(t *testing.T) {
	b := start(t).open(endless)
	go func() { _ = b.call("workspace/executeCommand", b.command("csp.count", "job"), nil) }()
	await[object](b.editor, "$/progress", nil)
	b.pipe.Close()
	if err := <-b.served; err != nil && !errors.Is(err, io.ErrClosedPipe) {
		t.Error(err)
	}
}

func TestEndsWhenTheClientsProcessDies(t *testing.T) {
	t.Parallel()
	client := exec.Command(os.Args[0], asClient)
	if err := client.Start(); err != nil {
		t.Fatal(err)
	}
	e := start(t, object{"processId": client.Process.Pid})
	_ = client.Process.Kill()
	_ = client.Wait()
	expectAll(t, fmt.Sprint(<-e.served), "has died")
}

func TestEndsWithItsContext(t *testing.T) {
	in, silent := io.Pipe()
	defer silent.Close()
	ctx, cancel := context.WithCancel(t.Context())
	go cancel()
	if err := Serve(ctx, in, io.Discard); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestMalformedJSONIsAnswered(t *testing.T) {
	var in, out strings.Builder
	for _, body := range []string{`{"jsonrpc":`, `[]`, `{"jsonrpc":"2.0","id":1,"method":"initialize","params":{}}`} {
		fmt.Fprintf(&in, "Content-Length: %d\r\n\r\n%s", len(body), body)
	}
	if err := Serve(t.Context(), strings.NewReader(in.String()), &out); err != nil {
		t.Error(err)
	}
	expectAll(t, out.String(), "-32700", "-32600", `"capabilities"`)
}

// The test binary stands in for another program if its argument is one of these.
const (
	asClient      = "client"
	asWorker      = "worker"
	asDyingWorker = "dying-worker"
)

func TestMain(m *testing.M) {
	switch os.Args[len(os.Args)-1] {
	case asClient:
		time.Sleep(deadline)
		return
	case asWorker:
		_ = worker.Serve(context.Background(), os.Stdin, os.Stdout)
		return
	case asDyingWorker:
		_ = worker.Serve(context.Background(), os.Stdin, dyingWriter{})
		return
	}
	fail := func(*server, []byte) (answerer, error) { panic("on purpose") }
	requests["test/panic"], notifications["test/panic"] = fail, fail
	requests["test/latePanic"] = func(*server, []byte) (answerer, error) {
		return func(context.Context) (any, error) { panic("on purpose") }, nil
	}
	os.Exit(m.Run())
}

func TestKeepsServingAfterFaults(t *testing.T) {
	b := start(t).open("var x in 0..1\n")
	expectCode(t, b.call("no/such", nil, nil), jsonrpc2.MethodNotFound)
	expectCode(t, b.call("textDocument/hover", nil, nil), jsonrpc2.InvalidParams)
	expectCode(t, b.call("textDocument/hover", b.about("position", "here"), nil), jsonrpc2.InvalidParams)
	expectCode(t, b.call("textDocument/hover", b.about("position", position{-1, 0}), nil), jsonrpc2.InvalidParams)
	expectCode(t, b.call("textDocument/codeLens", object{"textDocument": object{"uri": "file:///closed.csp"}}, nil), jsonrpc2.InvalidParams)
	expectCode(t, b.call("workspace/executeCommand", b.command("csp.fly", nil), nil), jsonrpc2.InvalidParams)
	expectCode(t, b.call("workspace/executeCommand", object{"command": "csp.run"}, nil), jsonrpc2.InvalidParams)
	expectCode(t, b.call("csp/graph", b.about("view", "sideways"), nil), jsonrpc2.InvalidParams)
	expectCode(t, b.call("test/panic", nil, nil), jsonrpc2.InternalError)
	expectCode(t, b.call("test/latePanic", nil, nil), jsonrpc2.InternalError)
	b.notify("test/panic", nil)
	b.notify("no/such", nil)
	b.notify("textDocument/didChange", object{"contentChanges": 7})
	b.notify("$/cancelRequest", object{"id": 999})
	b.must("textDocument/hover", b.about("position", position{1000, 1000}), nil)

	expectAll(t, b.hover("‸x"), "var x in 0..1")
	expectAll(t, strings.Join(b.received("window/logMessage"), "\n"), "on purpose", "didChange", "!no/such")

	b.append("var huge[1..100000, 1..100000] in bool\n")
	expectEqual(t, b.diagnosed("size-limit")[0].Range.Start.Line, 1)
	expectAll(t, b.hover("‸huge"), "var huge")
}

func TestPositionsAreUTF16(t *testing.T) {
	for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
		b := start(t).open(strings.ReplaceAll("# 🙂\nenum E = {\"🙂é\", 𝒜}\nvar x in E\nconstraint x == \"🙂é\" or x == oops\n", "\n", lineEnd))
		expectEqual(t, b.diagnosed("unknown-name")[0].Range, extent{position{3, 30}, position{3, 34}})
		b.replace("oops", "𝒜")
		b.diagnosed("")
		var found []location
		b.must("textDocument/references", b.at("== ‸𝒜", "context", object{"includeDeclaration": true}), &found)
		expectEqual(t, found, []location{{b.uri, extent{position{1, 17}, position{1, 19}}}, {b.uri, extent{position{3, 30}, position{3, 32}}}})
	}
}

func TestUntitledBuffersFindDataInTheWorkspace(t *testing.T) {
	e := start(t)
	e.save("week.json", `{"n": 3}`)
	b := e.openAs("untitled:Untitled-1", "data \"week.json\"\nparam n\nvar x in 1..n\n")
	expectEqual(t, b.ask("csp.count").Summary[:11], "3 solutions")
	b.append("constraint y")
	b.diagnosed("unknown-name")
	b.notify("textDocument/didClose", b.about())
	await(e, "textDocument/publishDiagnostics", func(p publication) bool { return p.URI == b.uri && p.Version == 0 && len(p.Diagnostics) == 0 })
}

// Every request is made at random places of randomly damaged text, and half are cancelled. None may
// fail, versions must be published in order, and in the end the server must have the editor's text.
func TestBurstsOfEditsAndCancellations(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	b := start(t).open(strings.ReplaceAll(roster, "\n", "\r\n"))
	pieces := []string{"", "", "🙂", "\r\n", "(", "[", "{", "}", `"`, " for ", "#", ",", " in ", "\r\nconstraint brief < leave\r\n", "\r\nvar v in "}
	somewhere := func(from, reach int) int {
		for {
			at := min(len(b.text), from+random.IntN(reach))
			if at == len(b.text) || b.text[at] != '\n' && b.text[at]&0xC0 != 0x80 {
				return at
			}
		}
	}
	var methods []string
	for _, method := range slices.Sorted(maps.Keys(requests)) {
		if strings.HasPrefix(method, "textDocument/") || method == methodGraph {
			methods = append(methods, method)
		}
	}
	var calls sync.WaitGroup
	for round := range 300 {
		var changes []object
		if round%6 == 0 {
			b.text = strings.ReplaceAll(roster, "\n", "\r\n")
			changes = append(changes, object{"text": b.text})
		}
		for range random.IntN(3) {
			from := somewhere(0, len(b.text))
			changes = append(changes, b.splice(from, somewhere(from, 12), pieces[random.IntN(len(pieces))]))
		}
		b.send(changes...)
		for range 4 {
			method, at := methods[random.IntN(len(methods))], b.position(somewhere(0, len(b.text)))
			params := b.about("position", at, "range", extent{End: at}, "newName", "fresh", "view", "hyper", "context", object{})
			calls.Go(func() {
				failure, _ := errors.AsType[*jsonrpc2.Error](b.call(method, params, nil))
				if failure != nil && failure.Code != protocol.CodeRequestCancelled && failure.Code != protocol.CodeContentModified && !strings.Contains(method, "ename") {
					t.Errorf("%s: %v", method, failure)
				}
			})
			b.notify("$/cancelRequest", object{"id": 4*round + random.IntN(6)})
		}
		if round%3 == 0 {
			calls.Wait()
		}
	}
	calls.Wait()

	b.append("\r\n")
	latest := 0
	await(b.editor, "textDocument/publishDiagnostics", func(p publication) bool {
		if p.Version < latest {
			t.Errorf("version %d was published after %d", p.Version, latest)
		}
		latest = p.Version
		return latest == b.version
	})
	expectEqual(t, b.tokens(), b.openAs("untitled:copy", b.text).tokens())
}
