package express

import (
	"go/build"
	"io"
	"os"
	"os/exec"
	"reflect"
	"slices"
	"strings"
	"syscall"
	"testing"

	"dclsh/executive/device"
	"dclsh/executive/host"
	"dclsh/executive/status"
	"dclsh/loginout/internal/link"
	"dclsh/loginout/internal/options"
)

func pair(t testing.TB) (near, far *link.Conn) {
	near, far, err := link.Pair()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		near.Close()
		far.Close()
	})
	return near, far
}

func encoded(t testing.TB, messages ...link.Message) []byte {
	near, far := pair(t)
	near.Send(messages...)
	near.Close()
	bytes, _ := io.ReadAll(far)
	return bytes
}

func TestALoginIsTheOneThatATerminalSends(t *testing.T) {
	t.Setenv("TERM", "vt100")
	t.Setenv("TZ", "")
	t.Setenv("LONG", strings.Repeat("x", 70_000))
	stdout, _ := os.Stdout.Stat()
	stderr, _ := os.Stderr.Stat()
	for _, args := range [][]string{{"a.com"}, {"a.com", "b", "c/d", "--help"}, {"-c", "EXIT"}, {"-c", ""}} {
		given, _ := options.Parse(args)
		given.Job.Directory, _ = os.Getwd()
		if len(given.Job.Parameters) == 0 {
			given.Job.Parameters = nil
		}
		facts := device.TerminalFacts{OnePlace: os.SameFile(stdout, stderr), Width: 80, Height: 24, Type: "vt100"}
		near, far := pair(t)
		request, _ := loginFor(args)
		go near.WriteMsgUnix(request.frames(), syscall.UnixRights(0), nil)
		if got, err := far.Receive(); !reflect.DeepEqual(got, &link.Hello{Protocol: link.Protocol}) {
			t.Fatalf("%q began with %+v, %v", args, got, err)
		}
		message, err := far.Receive()
		got, ok := message.(*link.Login)
		if !ok || got.Input == nil {
			t.Fatalf("%q went on with %+v, %v", args, message, err)
		}
		got.Input.Close()
		want := &link.Login{Job: given.Job, Environment: host.CurrentEnvironment(), Facts: facts, Input: got.Input}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%q sent %.80v, want %.80v", args, got, want)
		}
	}
	if got := encoded(t, &link.Accepted{}); string(got) != accepted {
		t.Errorf("Accepted is %q", got)
	}
}

func TestOnlyAWholeSuccessfulJobIsFinished(t *testing.T) {
	text := []byte(strings.Repeat("line\n", 100))
	output, success := &link.Output{Descriptor: 1, Data: text}, &link.Exit{Status: status.CLINormal.Inhibit()}
	whole := encoded(t, output, success)
	if got, ok := successfulJob(whole); !ok || string(got) != string(text) {
		t.Errorf("got %q, %v", got, ok)
	}
	if got, ok := successfulJob(encoded(t, success)); !ok || len(got) > 0 {
		t.Errorf("a silent job gave %q, %v", got, ok)
	}
	for n := range whole {
		if _, ok := successfulJob(whole[:n]); ok {
			t.Errorf("finished after %d of %d bytes", n, len(whole))
		}
	}
	for name, reply := range map[string][]link.Message{
		"a failure":      {output, &link.Exit{Status: status.ABORT}},
		"a last word":    {&link.Exit{Status: status.CLINormal, Text: "why"}},
		"standard error": {&link.Output{Descriptor: 2, Data: text}, success},
		"a message":      {&link.Output{Descriptor: 1, Data: text, IsMessage: true}, success},
		"two outputs":    {output, output, success},
		"a request":      {&link.Flush{Call: 1}, success},
	} {
		if _, ok := successfulJob(encoded(t, reply...)); ok {
			t.Errorf("finished a job with %s", name)
		}
	}
}

func FuzzReplies(f *testing.F) {
	f.Add(encoded(f, &link.Output{Descriptor: 1, Data: []byte("a\n")}, &link.Exit{Status: status.CLINormal}))
	f.Fuzz(func(t *testing.T, reply []byte) {
		if output, _ := successfulJob(reply); !strings.Contains(string(reply), string(output)) {
			t.Errorf("%q gave the output %q", reply, output)
		}
	})
}

// One more import would make the package wait for the libraries that it is there to overtake.
func TestImportsAreThoseOfPackageOS(t *testing.T) {
	listed, err := exec.Command("go", "list", "-deps", "os").Output()
	if err != nil {
		t.Fatal(err)
	}
	for _, folder := range []string{".", "../../caller", "../../../early"} {
		found, err := build.ImportDir(folder, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range found.Imports {
			own := strings.HasSuffix(path, "/caller") || strings.HasSuffix(path, "/express")
			if !own && !slices.Contains(strings.Fields(string(listed)), path) {
				t.Errorf("package %s imports %s", found.Name, path)
			}
		}
	}
}
