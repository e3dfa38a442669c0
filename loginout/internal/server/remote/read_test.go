package remote

import (
	"os"
	"testing"
	"time"

	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/status"
	"dclsh/loginout/internal/link"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// newTerminal returns a terminal at which each line that is sent on the channel is typed.
func newTerminal(t *testing.T, piped bool) (*Terminal, chan<- string) {
	near, far, err := link.Pair()
	if err != nil {
		t.Fatal(err)
	}
	lines, login := make(chan string, 2), &link.Login{}
	if piped {
		reader, writer, err := os.Pipe()
		if err != nil {
			t.Fatal(err)
		}
		login.Input = reader
		go func() {
			defer writer.Close()
			for line := range lines {
				must(writer.WriteString(line + "\n"))
			}
		}()
	}
	go func() {
		defer far.Close()
		for message, err := far.Receive(); err == nil; message, err = far.Receive() {
			if read, ok := message.(*link.Read); ok {
				_ = far.Send(&link.Line{Call: read.Call, Text: <-lines, Ending: link.Entered}) // The test may be over.
			}
		}
	}()
	terminal := New(near, login, "FTA1:", t.TempDir())
	t.Cleanup(func() {
		close(lines)
		terminal.Close(&link.Exit{})
	})
	return terminal, lines
}

func TestASTsArriveInARead(t *testing.T) {
	system := must(executive.NewSystem(executive.Config{}))
	defer system.Shutdown()
	for _, piped := range []bool{false, true} {
		terminal, lines := newTerminal(t, piped)
		main := func(p *executive.Process) error {
			soon := func(ast func()) { must(p.SetTimer(time.Now().Add(10*time.Millisecond), 0, ast)) }
			read := func() string { return must(terminal.Read(p.Context(), device.ReadOptions{})) }
			var inner string
			soon(func() {
				lines <- "A"
				lines <- "B"
				inner = read()
			})
			outer := read()
			// On a busy machine the AST may get its turn first.
			if both := outer + inner; both != "AB" && both != "BA" {
				t.Errorf("with piped input %v, the image and its AST read %q", piped, both)
			}
			soon(func() { p.Exit(status.ABORT) })
			_, err := terminal.streams[0].ReadBytes(p.Context(), make([]byte, 8))
			return err
		}
		p := must(system.CreateProcess(executive.Spec{Main: main}, executive.Origin{}))
		if final := p.FinalStatus(); final != status.ABORT {
			t.Errorf("with piped input %v, the final status is %v", piped, final)
		}
		if len(terminal.reading) != 0 {
			t.Errorf("with piped input %v, the read outlasted the image", piped)
		}
	}
}
