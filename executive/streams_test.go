package executive_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// A failingStream takes records, and fails when it has to write them.
type failingStream struct {
	transcript
	err error
}

func (s *failingStream) Flush(context.Context) error { return s.err }
func (s *failingStream) Close(context.Context) error { return s.err }

func TestAFailureToCloseIsTheFinalStatus(t *testing.T) {
	for name, test := range map[string]struct {
		result, closing error
		messages        *transcript
		want            status.Status
	}{
		"with nowhere to say so": {nil, status.FUL, nil, status.FUL},
		"with a message":         {nil, status.FUL, &transcript{}, status.FUL.Inhibit()},
		"after a warning":        {status.NONEXPR, status.FUL, nil, status.FUL},
		"after an error":         {status.ABORT, status.FUL, nil, status.ABORT},
		"with no reader":         {nil, status.NOREADER, nil, status.NORMAL},
	} {
		as(t, ann(), func(t *testing.T, p *Process) {
			var ended status.Status
			spec := Spec{
				Main:    func(*Process) error { return test.result },
				Ended:   func(i *executive.Info) { ended = i.FinalStatus },
				Streams: executive.Streams{Output: &failingStream{err: test.closing}},
			}
			if test.messages != nil {
				spec.Streams.Error = test.messages
			}
			equal(t, "the final status "+name, await(t, p, spawn(t, p, spec)), test.want)
			equal(t, "the reported status "+name, ended, test.want)
			if test.messages != nil && !strings.Contains(test.messages.text, "CLOSEOUT, error closing _TEST:") {
				t.Errorf("the message is %q", test.messages.text)
			}
		})
	}
}

func TestBuffersAreWrittenWhenAProcessWaits(t *testing.T) {
	for name, wait := range map[string]func(*Process) error{
		"sleep":       func(p *Process) error { return p.Sleep(time.Hour) },
		"hibernation": (*Process).Hibernate,
		"suspension":  func(p *Process) error { return p.Suspend(Target{}) },
		"pipe": func(p *Process) error {
			reader, _ := device.NewPipe("_MPA0:")
			return second(reader.Get(p.Context()))
		},
	} {
		path := filepath.Join(t.TempDir(), "out.txt")
		as(t, ann(), func(t *testing.T, p *Process) {
			spawn(t, p, Spec{Main: func(p *Process) error {
				file, err := p.Files().Open(p.Context(), rms.Name{Spec: path}, rms.Options{Access: rms.Write})
				if err != nil {
					return err
				}
				return errors.Join(file.Put(p.Context(), "record"), wait(p))
			}})
			must(t, p.Sleep(100*time.Millisecond))
			written, err := os.ReadFile(path)
			must(t, err)
			equal(t, "the file during the "+name, string(written), "record\n")
		})
	}
}

func TestEarlyOutput(t *testing.T) {
	folder := t.TempDir()
	fifo := filepath.Join(folder, "fifo.log")
	must(t, syscall.Mkfifo(fifo, 0o600))
	system := boot(t, executive.Config{})
	within(t, system, ann(), func(p *Process) {
		spec := Spec{Main: idle, EarlyOutput: true, Output: filepath.Join(folder, "missing", "out.log")}
		fails(t, second(p.Spawn(spec)), status.OPENOUT.In(status.FacilityCLI))
		equal(t, "the number of processes after a refusal", system.Count(), 2)

		spec.Output = filepath.Join(folder, "out.log")
		spawn(t, p, spec)
		must(t, second(os.Stat(spec.Output)))

		// The creator must not wait for the reader of a named pipe, as it may be that reader.
		spec.Output, spec.Main = fifo, nothing
		child := spawn(t, p, spec)
		resume := p.Waiting()
		_, err := os.ReadFile(fifo)
		resume()
		must(t, err)
		equal(t, "the status of the pipe's writer", await(t, p, child), status.NORMAL)
	})
}

func TestSpecWithNoImageIsRefused(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) { fails(t, second(p.CreateProcess(Spec{})), status.IVLOGNAM) })
}

func TestAPlainErrorHasAText(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		output := &transcript{}
		spec := Spec{
			Main: func(*Process) error { return errors.New("no luck") }, Streams: executive.Streams{Output: output},
		}
		final := await(t, p, spawn(t, p, spec))
		equal(t, "the message", output.text, "%DCLSH-E-HOSTERR, no luck\n")
		const want = "%DCLSH-E-HOSTERR, a Go routine or the host reported an error"
		equal(t, "the final status", final.Error(), want)
		equal(t, "the final status as DCL shows it", status.Lines(final, status.AllParts)[0], want)
	})
}

func TestNamesHoldNoControlCodes(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		for _, name := range []string{"A\x1b[2J", "A\x9b2J", "A\u009b2J", "\xe2\x9b", "\x7f", "A\u202eB"} {
			fails(t, p.SetName(name), status.IVLOGNAM)
			fails(t, second(p.CreateProcess(Spec{Main: idle, Name: name})), status.IVLOGNAM)
		}
		for _, name := range []string{"caf\xe9", "Ûber", "日本"} {
			must(t, p.SetName(name))
		}
	})
}
