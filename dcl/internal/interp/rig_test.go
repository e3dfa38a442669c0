package interp_test

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/verbs/files"
	"dclsh/dcl/internal/verbs/language"
	"dclsh/dcl/internal/verbs/messages"
	"dclsh/dcl/internal/verbs/names"
	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/status"
)

// capture is a stream that keeps what is written to it, or fails with err.
type capture struct {
	device.Null
	err error

	mu   sync.Mutex
	text strings.Builder
}

func (c *capture) Put(_ context.Context, record string) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.text.WriteString(record + "\n")
	return c.err
}

// A rig runs an interpreter in a process of its own system.
type rig struct {
	t      *testing.T
	folder string
	output capture
	// quota is PGFLQUOTA in bytes, if it is not zero.
	quota int64
	// verbs are declared beside the usual ones.
	verbs []interp.Verb
	input device.Stream
}

func newRig(t *testing.T) *rig { return &rig{t: t, folder: t.TempDir()} }

func (r *rig) write(name, text string) {
	if err := os.WriteFile(filepath.Join(r.folder, name), []byte(text), 0o600); err != nil {
		r.t.Fatal(err)
	}
}

// start runs work, and returns the $STATUS that it leaves.
func (r *rig) start(work func(*interp.Interp)) (final status.Status) {
	system, err := executive.NewSystem(executive.Config{})
	if err != nil {
		r.t.Fatal(err)
	}
	defer system.Shutdown()
	cli := interp.NewCLI(interp.Site{}, interp.Hooks{}, func() []interp.Verb {
		return slices.Concat(interp.Verbs(), language.Verbs(), files.Verbs(), names.Verbs(), messages.Verbs(), r.verbs)
	})
	spec := executive.Spec{
		Streams: executive.Streams{Input: r.input, Output: &r.output, Error: &r.output},
		Main: func(p *executive.Process) error {
			p.BecomeCLI("DCL")
			in := interp.New(cli, p, interp.Settings{})
			work(in)
			final = in.Status()
			return nil
		},
	}
	if r.quota > 0 {
		spec.Quotas = []executive.QuotaValue{{Quota: executive.PGFLQUOTA, Value: r.quota / executive.Pagelet}}
	}
	p, err := system.CreateProcess(spec, executive.Origin{Directory: r.folder})
	if err != nil {
		r.t.Fatal(err)
	}
	if ended := p.FinalStatus(); ended.Matches(status.BUGCHECK) {
		r.t.Fatalf("the process panicked:\n%s", r.printed())
	}
	return final
}

func (r *rig) run(procedure string) status.Status {
	r.write("test.com", procedure)
	return r.start(func(in *interp.Interp) { in.Procedure("TEST", nil) })
}

func (r *rig) printed() string { return r.output.text.String() }

// reader is a stream of records that is no file, as a pipe is.
type reader struct {
	device.Null
	next func() (string, bool)
}

func (r *reader) Get(context.Context) (string, error) {
	if record, ok := r.next(); ok {
		return record, nil
	}
	return "", status.EOF
}

func pipeOf(records ...string) *reader {
	return &reader{next: func() (string, bool) {
		if len(records) == 0 {
			return "", false
		}
		record := records[0]
		records = records[1:]
		return record, true
	}}
}
