package loginout_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"syscall"
	"testing"
	"time"

	"dclsh/loginout"
)

// A scaleRig is a private system whose costs a benchmark measures.
type scaleRig struct {
	*testing.B
	system *loginout.System
	folder string
}

func newScaleRig(b *testing.B) scaleRig {
	system, err := loginout.Start()
	if err != nil {
		b.Fatal(err)
	}
	r := scaleRig{b, system, b.TempDir()}
	b.Cleanup(func() { system.Close() })
	r.write("idle.com", "$ WAIT 01:00\n")
	r.write("spin.com", "$ again: GOTO again\n")
	return r
}

func (r scaleRig) write(name, text string) {
	if err := os.WriteFile(filepath.Join(r.folder, name), []byte(text), 0o600); err != nil {
		r.Fatal(err)
	}
}

// run runs a procedure in a login of its own, and returns how long that took.
func (r scaleRig) run(procedure string) time.Duration {
	r.write("job.com", procedure)
	var output bytes.Buffer
	start := time.Now()
	job := loginout.Job{Procedure: "JOB.COM", Dir: r.folder, NoCommand: true, Stdout: &output, Stderr: &output}
	final, err := r.system.Run(r.Context(), job)
	if err != nil || !final.OK() {
		r.Fatalf("%v, %v\n%.500s", final, err, output.String())
	}
	return time.Since(start)
}

func repeat(n int, command string) string {
	return fmt.Sprintf("$ i = 0\n$ again: %s\n$ i = i + 1\n$ IF i .LT. %d THEN GOTO again\n", command, n)
}

// heldMemory returns the bytes that the Go runtime keeps from the host.
func heldMemory() float64 {
	debug.FreeOSMemory()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.Sys - stats.HeapReleased)
}

func usedCPU() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // The arguments are valid.
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// cost runs a procedure, and returns the CPU time that the whole system used.
func (r scaleRig) cost(procedure string) float64 {
	before := usedCPU()
	r.run(procedure)
	return (usedCPU() - before).Seconds()
}

// BenchmarkTenThousandProcesses creates that many detached LOGINOUT processes
// that wait. A ratio near 10 between 10,000 and 1,000 of them is linear growth.
func BenchmarkTenThousandProcesses(b *testing.B) {
	for _, output := range []struct{ name, file string }{
		{"no-log", "NL:"}, {"own-log", "W'k'_'i'.LOG"}, {"one-log", "W.LOG"},
	} {
		b.Run(output.name, func(b *testing.B) {
			for b.Loop() {
				tenThousand(newScaleRig(b), output.file)
			}
		})
	}
}

func tenThousand(r scaleRig, output string) {
	const (
		thousands, passes = 10, 10
		// The creator's priority is the lower, so that each process starts at once.
		prelude = "$ SET PROCESS/PRIVILEGES=ALTPRI/PRIORITY=3\n$ k = %d\n"
		create  = "RUN/DETACHED/PRIORITY=4/PROCESS_NAME=W'k'_'i'/INPUT=IDLE/OUTPUT=%s SYS$SYSTEM:LOGINOUT"
		walk    = "c = \"\"\n$ more: p = F$PID(c)\n$ IF p .NES. \"\" THEN n = F$GETJPI(p, \"PRCNAM\")\n" +
			"$ IF p .NES. \"\" THEN GOTO more"
	)
	defer r.system.Close()
	var created, shown, walked [thousands]float64
	before := heldMemory()
	for k := range thousands {
		created[k] = r.cost(fmt.Sprintf(prelude, k) + repeat(1000, fmt.Sprintf(create, output)))
		if k == 0 || k == thousands-1 {
			runtime.GC() // Otherwise a collection that the creations have made due is put down to the listing.
			shown[k], walked[k] = r.cost(repeat(passes, "SHOW SYSTEM/OUTPUT=NL:")), r.cost(repeat(passes, walk))
		}
	}
	// All of them must still be there, beside the one that counts.
	r.run("$ c = \"\"\n" + repeat(thousands*1000+1, `IF F$PID(c) .EQS. "" THEN EXIT 44`))
	held, idleFrom := heldMemory(), usedCPU()
	time.Sleep(time.Second)
	r.ReportMetric((usedCPU()-idleFrom).Seconds()*100, "idle-%CPU")
	r.ReportMetric((held-before)/1024/(thousands*1000), "KB/process")
	r.ReportMetric(created[thousands-1]/created[0], "create-last/first")
	r.ReportMetric(shown[thousands-1]/shown[0], "show-10k/1k")
	r.ReportMetric(walked[thousands-1]/walked[0], "walk-10k/1k")
	r.Logf("CPU seconds for each thousand: %.2f", created)
}

// BenchmarkHundredThousandSpawns gives how far memory is above its level afterwards.
func BenchmarkHundredThousandSpawns(b *testing.B) {
	for b.Loop() {
		r := newScaleRig(b)
		r.run(repeat(1000, "SPAWN/NOLOG x = 1"))
		before := heldMemory()
		r.run(repeat(100_000, "SPAWN/NOLOG x = 1"))
		time.Sleep(2 * time.Second) // The accounting records reach the disk.
		b.ReportMetric((heldMemory()-before)/(1<<20), "MiB-grown")
		r.system.Close()
	}
}

// BenchmarkPriorityLoop times a loop at priority 4 on an idle system, and then
// beside 100 processes that spin at priority 1.
func BenchmarkPriorityLoop(b *testing.B) {
	loop := repeat(10_000_000, "x = i")
	for b.Loop() {
		r := newScaleRig(b)
		alone := r.run(loop)
		r.run(repeat(100, "RUN/DETACHED/PRIORITY=1/INPUT=SPIN SYS$SYSTEM:LOGINOUT"))
		b.ReportMetric(r.run(loop).Seconds()/alone.Seconds(), "crowded/idle")
		r.system.Close()
	}
}
