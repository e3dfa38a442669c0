// This program uses the Go API of release b4b923e, as an outside program would.
// Never change it or its output: it shows that such programs keep working.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"
	"time"

	"dclsh/dcl"
	"dclsh/executive"
	"dclsh/executive/cluster"
	"dclsh/executive/device"
	"dclsh/executive/logical"
	"dclsh/executive/memory"
	"dclsh/executive/queue"
	"dclsh/executive/records"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/store"
	"dclsh/executive/uaf"
	"dclsh/executive/vmstime"
	"dclsh/executive/wildcard"
	"dclsh/lexicals"
	"dclsh/loginout"
)

func main() {
	withoutSystem()
	withDCL()
	system := must(executive.NewSystem(executive.Config{}))
	defer system.Shutdown()
	system.Register("WORKER", func(p *executive.Process) error {
		fmt.Println(p.Name(), p.CommandLine())
		return status.ABORT
	})
	for _, image := range []executive.Image{processes, pages, files, ownStream, privileges} {
		p := must(system.CreateProcess(executive.Spec{Main: image}, executive.Origin{}))
		<-p.Done()
		fmt.Println("final status", p.FinalStatus().OK())
	}
	withQueues(system)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func withoutSystem() {
	var err error = status.OPENIN.In(status.FacilityCOPY).With("A.TXT").Because(status.FNF)
	fmt.Println(err, errors.Is(err, status.FNF), status.Of(err).Severity() == status.SeverityError)
	noon := time.Date(2001, time.February, 13, 12, 0, 0, 0, time.UTC)
	due, ok := vmstime.Parse("TOMORROW+2:30", noon)
	fmt.Println(vmstime.Format(due), ok, wildcard.Match("A*.%OM", "ABC.COM"))
	lines, _, err := records.Lines([]byte("one\r\ntwo\r\n"))
	fmt.Printf("%q %v\n", lines, err)
	uic, ok := security.ParseUIC("[300,1]")
	fmt.Println(uic == security.NewUIC(0o300, 1), ok, uaf.Redact("SHOW TIME"))
	member := cluster.Config{Node: "FAR_TOO_LONG"}
	fmt.Println(must(lexicals.All().Find("F$LEN")).Name, lexicals.Int(7), member.Check() != nil)
	fmt.Println(rms.Options{} == rms.Options{Access: rms.Write}, rms.Attributes{} == rms.Attributes{})
	findings, err := dcl.New(dcl.Site{}).Check(strings.NewReader("$ IF 1\n$ THEN\n"))
	fmt.Println(len(findings) > 0, err)
}

func withDCL() {
	system := must(loginout.Start())
	defer system.Close()
	system.Executive().Register("GREET", func(p *executive.Process) error {
		return p.Files().Standard(rms.Output).Put(p.Context(), "Hello, "+p.CommandLine())
	})
	check(os.WriteFile("job.com", []byte("$ WRITE SYS$OUTPUT P1\n$ EXIT %X1000002C\n"), 0o666))
	for _, job := range []loginout.Job{
		{Command: "MCR GREET WORLD"},
		{Procedure: "job.com", Parameters: []string{"First"}, Dir: must(os.Getwd())},
		{Stdin: strings.NewReader("$ GREET :== $SYS$SYSTEM:GREET\n$ PIPE GREET PIPE | SEARCH SYS$PIPE HELLO\n")},
	} {
		job.Stdout, job.Stderr, job.NoCommand = os.Stdout, os.Stdout, true
		fmt.Println(must(system.Run(context.Background(), job)).OK())
	}
}

func processes(p *executive.Process) error {
	box := must(p.CreateMailbox(executive.MailboxSpec{}))
	pid := must(p.CreateProcess(executive.Spec{
		Image: "SYS$SYSTEM:WORKER.EXE", CommandLine: "gives up",
		Name: "WORKER_1", Flags: executive.Detached, Mailbox: box.Unit(),
	}))
	end := must(executive.ParseTermination(must(box.Get(p.Context())), p.Location()))
	fmt.Println(end.PID == pid, end.Status)

	busy := must(p.Spawn(executive.Spec{
		Quotas: []executive.QuotaValue{{Quota: executive.CPULM, Value: 2}},
		Main: func(p *executive.Process) error {
			for {
				if err := p.Checkpoint(); err != nil {
					return err
				}
			}
		},
	}))
	fmt.Println(must(p.Await(busy)))

	check(p.ScheduleWake(executive.Target{}, time.Now(), 10*time.Millisecond))
	check(p.Hibernate())
	return p.CancelWake(executive.Target{})
}

func pages(p *executive.Process) error {
	region := must(p.ExpandRegion(memory.Program, 1, security.User))
	_, previous, err := p.SetProtection(region, security.User, memory.UR)
	fmt.Println(previous, errors.Is(p.WriteMemory(region.First, []byte("x"), security.User), status.ACCVIO))
	return err
}

func files(p *executive.Process) error {
	ctx, files := p.Context(), p.Files()
	must(p.Names().Define(logical.ProcessTable, logical.NewName("NOTES", security.User, "SYS$MANAGER:NOTES.TXT")))
	for _, text := range []string{"draft", "final"} {
		file := must(files.Open(ctx, rms.Name{Spec: "NOTES"}, rms.Options{Access: rms.Write}))
		check(errors.Join(file.Put(ctx, text), file.Close(ctx)))
	}
	for entry, err := range files.Matches(ctx, rms.Name{Spec: "NOTES", Default: ";*"}) {
		check(err)
		file := must(files.OpenEntry(ctx, entry, rms.Options{}))
		fmt.Println(entry.Spec().Name, entry.Version(), must(files.Stat(entry)).Size, must(file.Get(ctx)))
		check(file.Close(ctx))
	}
	check(files.Delete(must(files.Find(ctx, rms.Name{Spec: "NOTES"}))))
	_, err := files.Find(ctx, rms.Name{Spec: "NOTES", Default: ";2"})
	fmt.Println(errors.Is(err, status.FNF), p.Names().Value("NOTES"))
	return nil
}

// printer has exactly the methods that the released interface asks for.
type printer struct{}

func (printer) Name() string                        { return "PRINTER:" }
func (printer) Get(context.Context) (string, error) { return "", status.EOF }
func (printer) Flush(context.Context) error         { return nil }
func (printer) Close(context.Context) error         { return nil }
func (printer) Put(_ context.Context, record string) error {
	_, err := fmt.Println("printed:", record)
	return err
}

func ownStream(p *executive.Process) error {
	var stream device.Stream = printer{}
	p.Files().Bind(rms.Output, stream)
	session := dcl.New(dcl.Site{}).Start(p, dcl.Options{})
	session.Command("X = 6 * 7")
	session.Command("WRITE SYS$OUTPUT X")
	return session.Status()
}

func privileges(p *executive.Process) error {
	must(p.SetPrivileges(false, security.AllPrivileges, executive.Permanent))
	_, err := p.CreateMailbox(executive.MailboxSpec{})
	fmt.Println(errors.Is(err, status.NOPRIV))
	return err
}

// withQueues assembles a queue manager with a LOGINOUT of the program's own.
func withQueues(system *executive.System) {
	db := must(store.Open("database", store.Throwaway))
	defer db.Close()
	system.Register("LOGINOUT", func(p *executive.Process) error {
		job := p.Payload().(*queue.Job)
		fmt.Println(job.Entry.Title(), job.Finish(p, status.ABORT))
		return status.ABORT
	})
	manager := must(queue.Open(system, db, "programs"))
	defer manager.Close()
	manager.Start()
	request := queue.Request{Queue: queue.DefaultQueue, Name: "NIGHTLY", Files: []queue.File{{Spec: "NIGHTLY.COM"}}}
	entry := must(manager.Submit(system.Swapper(), request))
	fmt.Println(must(manager.Synchronize(system.Swapper(), entry.Number, time.Time{})))
}
