package executive_test

import (
	"runtime"
	"testing"
	"time"

	"dclsh/executive"
	"dclsh/executive/device"
)

// BenchmarkSpawn creates, runs and reaps a subprocess.
func BenchmarkSpawn(b *testing.B) {
	within(b, boot(b, executive.Config{}), ann(), func(p *Process) {
		spec := Spec{
			Main: nothing, NumberedName: true, CopyNames: true, Streams: executive.Streams{Output: device.Null{}},
		}
		b.ReportAllocs()
		for b.Loop() {
			child, err := p.Spawn(spec)
			if err == nil {
				_, err = p.Await(child)
			}
			if err != nil {
				b.Fatal(err)
			}
		}
	})
}

// BenchmarkPriority times a loop at priority 4 on an idle system, and then
// beside 100 processes that spin at priority 1.
func BenchmarkPriority(b *testing.B) {
	within(b, boot(b, executive.Config{}), limited(ann(), executive.PRCLM, 100), func(p *Process) {
		loop := func() time.Duration {
			start := time.Now()
			for range 200_000_000 {
				if p.Attention() {
					must(b, p.Checkpoint())
				}
			}
			return time.Since(start)
		}
		var alone, crowded time.Duration
		for b.Loop() {
			alone += loop()
			spinners := make([]*Process, 100)
			for i := range spinners {
				spinners[i] = spawn(b, p, Spec{Main: spin, Priority: new(1)})
			}
			crowded += loop()
			for _, spinner := range spinners {
				must(b, p.DeleteProcess(at(spinner)))
			}
		}
		b.ReportMetric(float64(crowded)/float64(alone), "crowded/idle")
	})
}

// BenchmarkTenThousand creates that many detached processes that wait.
func BenchmarkTenThousand(b *testing.B) {
	const thousands = 10
	var took [thousands]time.Duration
	var bytes uint64
	for b.Loop() {
		system := boot(b, executive.Config{})
		before := liveMemory()
		within(b, system, ann(), func(p *Process) {
			for i := range took {
				start := time.Now()
				for range 1000 {
					spawn(b, p, Spec{Flags: executive.Detached})
				}
				took[i] += time.Since(start)
			}
		})
		bytes = liveMemory() - before
		system.Shutdown()
	}
	b.ReportMetric(float64(took[thousands-1])/float64(took[0]), "last/first")
	b.ReportMetric(float64(bytes)/(thousands*1000), "B/process")
}

func liveMemory() uint64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc + stats.StackInuse
}
