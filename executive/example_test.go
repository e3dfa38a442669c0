package executive_test

import (
	"errors"
	"fmt"
	"log"
	"time"

	"dclsh/executive"
	"dclsh/executive/logical"
	"dclsh/executive/memory"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// run boots a private system and runs an image in its first process.
func run(main executive.Image) {
	system, err := executive.NewSystem(executive.Config{})
	if err != nil {
		log.Fatal(err)
	}
	defer system.Shutdown()
	first, err := system.CreateProcess(executive.Spec{Main: main}, executive.Origin{})
	if err != nil {
		log.Fatal(err)
	}
	if final := first.FinalStatus(); !final.OK() {
		fmt.Println(final)
	}
}

// This boots a private system, registers an image, creates a process to run it,
// and reads that process's termination message.
func Example() {
	system, err := executive.NewSystem(executive.Config{})
	if err != nil {
		log.Fatal(err)
	}
	defer system.Shutdown()

	system.Register("WORKER", func(p *executive.Process) error {
		fmt.Println(p.Name(), "was asked to", p.CommandLine())
		return status.ABORT
	})

	supervise := func(p *executive.Process) error {
		box, err := p.CreateMailbox(executive.MailboxSpec{})
		if err != nil {
			return err
		}
		pid, err := p.CreateProcess(executive.Spec{
			Image: "SYS$SYSTEM:WORKER.EXE", CommandLine: "give up",
			Name: "WORKER_1", Flags: executive.Detached, Mailbox: box.Unit(),
		})
		if err != nil {
			return err
		}
		message, err := box.Get(p.Context())
		if err != nil {
			return err
		}
		end, err := executive.ParseTermination(message, p.Location())
		fmt.Println(len(message), end.PID == pid, end.Status)
		return err
	}

	supervisor, err := system.CreateProcess(executive.Spec{Main: supervise}, executive.Origin{})
	if err != nil {
		log.Fatal(err)
	}
	<-supervisor.Done()
	// Output:
	// WORKER_1 was asked to give up
	// 84 true %SYSTEM-F-ABORT, abort
}

// An image that computes calls Checkpoint, which is how a CPU limit reaches it.
func ExampleProcess_Checkpoint() {
	run(func(p *executive.Process) error {
		child, err := p.Spawn(executive.Spec{
			Quotas: []executive.QuotaValue{{Quota: executive.CPULM, Value: 2}},
			Main: func(p *executive.Process) error {
				for {
					if err := p.Checkpoint(); err != nil {
						return err
					}
				}
			},
		})
		if err != nil {
			return err
		}
		final, err := p.Await(child)
		fmt.Println(final)
		return err
	})
	// Output: %SYSTEM-F-EXCPUTIM, CPU time limit expired
}

func ExampleProcess_ScheduleWake() {
	run(func(p *executive.Process) error {
		self := executive.Target{}
		if err := p.ScheduleWake(self, time.Now(), 10*time.Millisecond); err != nil {
			return err
		}
		for i := 1; i <= 3 && p.Hibernate() == nil; i++ {
			fmt.Println("tick", i)
		}
		return p.CancelWake(self)
	})
	// Output:
	// tick 1
	// tick 2
	// tick 3
}

func ExampleProcess_SetProtection() {
	run(func(p *executive.Process) error {
		pages, err := p.ExpandRegion(memory.Program, 1, security.User)
		if err != nil {
			return err
		}
		_, previous, err := p.SetProtection(pages, security.User, memory.UR)
		fmt.Println("the page was", previous)
		fmt.Println(p.WriteMemory(pages.First, []byte("x"), security.User))
		return err
	})
	// Output:
	// the page was UW
	// %SYSTEM-F-ACCVIO, access violation, reason mask=04, virtual address=0000000000010000, PC=0000000000000000, PS=00000018
}

// A logical name stands for a place, and each new file is the next version.
func ExampleProcess_Files() {
	run(func(p *executive.Process) error {
		ctx, files := p.Context(), p.Files()
		if _,
			err := p.Names().Define(logical.ProcessTable,
			logical.NewName("NOTES", security.User, "SYS$MANAGER:NOTES.TXT")); err != nil {
			return err
		}
		for _, text := range []string{"draft", "final"} {
			file, err := files.Open(ctx, rms.Name{Spec: "NOTES"}, rms.Options{Access: rms.Write})
			if err != nil {
				return err
			}
			if err := errors.Join(file.Put(ctx, text), file.Close(ctx)); err != nil {
				return err
			}
		}
		first, err := files.Open(ctx, rms.Name{Spec: "NOTES", Default: ";1"}, rms.Options{})
		if err != nil {
			return err
		}
		record, err := first.Get(ctx)
		fmt.Println(record)
		return errors.Join(err, first.Close(ctx))
	})
	// Output: draft
}

// A service is refused without its privilege, and the error is a condition value.
func ExampleProcess_SetPrivileges() {
	run(func(p *executive.Process) error {
		if _, err := p.SetPrivileges(false, security.AllPrivileges, executive.Permanent); err != nil {
			return err
		}
		_, err := p.CreateMailbox(executive.MailboxSpec{})
		fmt.Println(errors.Is(err, status.NOPRIV), err)
		return nil
	})
	// Output: true %SYSTEM-F-NOPRIV, insufficient privilege or object protection violation
}
