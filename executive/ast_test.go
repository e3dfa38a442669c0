package executive_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// An endlessWait begins a wait that lasts until end is called.
type endlessWait func(t *testing.T, p *Process) (wait func() error, end func() error)

func mailboxRead(t *testing.T, p *Process) (wait, end func() error) {
	box, err := p.CreateMailbox(executive.MailboxSpec{})
	must(t, err)
	return func() error { return second(box.Get(p.Context())) }, func() error { return box.Put(p.Context(), "") }
}

func lockedRecord(t *testing.T, p *Process) (wait, end func() error) {
	ctx, name := p.Context(), rms.Name{Spec: "SYS$SYSTEM:A.IDX"}
	open := func(access rms.Access, layout *keyed.Layout) *rms.File {
		stream, err := p.Files().Open(ctx, name, rms.Options{Access: access, Share: rms.ShareWrite, Layout: layout})
		must(t, err)
		return stream.(*rms.File)
	}
	made := open(rms.Write, &keyed.Layout{
		Organization: keyed.Indexed, Keys: []keyed.Key{{Segments: []keyed.Segment{{Length: 1}}}},
	})
	must(t, errors.Join(made.Put(ctx, "A"), made.Close(ctx)))
	holder, waiter := open(rms.Update, nil), open(rms.Update, nil)
	must(t, second(holder.Find(ctx, keyed.Search{Value: "A"})))
	wait = func() error { return second(waiter.Find(ctx, keyed.Search{Value: "A", Wait: true})) }
	return wait, func() error { return holder.Close(ctx) }
}

func TestASTsArriveInWaits(t *testing.T) {
	for name, c := range map[string]struct {
		state executive.State
		begin endlessWait
	}{
		"mailbox read": {executive.LEF, mailboxRead},
		"mailbox write": {executive.MWAIT, func(t *testing.T, p *Process) (wait, end func() error) {
			box, err := p.CreateMailbox(executive.MailboxSpec{MessageSize: 8, BufferQuota: 8})
			must(t, err)
			put := func() error { return box.Put(p.Context(), strings.Repeat("x", 8)) }
			must(t, put())
			return put, func() error { return second(box.Get(p.Context())) }
		}},
		"pipe": {executive.LEF, func(_ *testing.T, p *Process) (wait, end func() error) {
			r, w := device.NewPipe("PIPE")
			return func() error { return second(r.Get(p.Context())) }, func() error { return w.Put(p.Context(), "") }
		}},
		"Await": {executive.HIB, func(t *testing.T, p *Process) (wait, end func() error) {
			child := spawn(t, p, Spec{})
			return func() error { return second(p.Await(child)) }, func() error { return p.DeleteProcess(at(child)) }
		}},
		"locked record": {executive.LEF, lockedRecord},
		"event flag": {executive.LEF, func(_ *testing.T, p *Process) (wait, end func() error) {
			return func() error { return p.EventFlags().Wait(1) }, func() error { return second(p.EventFlags().Set(1)) }
		}},
	} {
		t.Run(name, func(t *testing.T) {
			as(t, ann(security.SYSPRV), func(t *testing.T, p *Process) {
				wait, end := c.begin(t, p)
				start := time.Now()
				after := func(seconds time.Duration, ast func()) {
					must(t, second(p.SetTimer(start.Add(seconds*time.Second), 0, ast)))
				}
				// The second AST falls due while the first waits, and follows it.
				after(1, func() {
					equal(t, "the state in an AST", p.Summary().State, executive.CUR)
					must(t, p.Sleep(2*time.Second))
				})
				after(2, func() { equal(t, "the second AST's time", time.Since(start), 3*time.Second) })
				after(5, func() { must(t, end()) })
				seen := make(chan executive.State, 1)
				time.AfterFunc(4*time.Second, func() { seen <- p.Summary().State })
				must(t, wait())
				equal(t, "the wait", time.Since(start), 5*time.Second)
				equal(t, "the state between ASTs", <-seen, c.state)
				equal(t, "the state afterwards", p.Summary().State, executive.CUR)
			})
		})
	}
}

func TestASTExitsFromAWait(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		child := spawn(t, p, Spec{Main: func(p *Process) error {
			wait, _ := mailboxRead(t, p)
			must(t, second(p.SetTimer(time.Now().Add(time.Second), 0, func() { p.Exit(status.ABORT) })))
			return wait()
		}})
		settle(p)
		must(t, p.Suspend(at(child)))
		must(t, p.Sleep(time.Minute))
		equal(t, "the end of a suspended process", child.Ended(), false)
		must(t, p.Resume(at(child)))
		equal(t, "the final status", await(t, p, child), status.ABORT)
	})
}

func TestASTArrivesWhileAProgramRuns(t *testing.T) {
	within(t, boot(t, executive.Config{}), ann(), func(p *Process) {
		must(t, second(p.SetTimer(time.Now().Add(50*time.Millisecond), 0, p.Interrupt)))
		fails(t, p.RunProgram(executive.Program{Path: "/bin/sleep", CommandLine: "30"}), status.CONTROLY)
		p.Acknowledge()
	})
}
