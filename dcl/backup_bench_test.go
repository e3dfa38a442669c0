package dcl

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"
	"time"
)

// processorTime returns the time that this program and those that it has run have computed for.
func processorTime() (total time.Duration) {
	for _, who := range []int{syscall.RUSAGE_SELF, syscall.RUSAGE_CHILDREN} {
		var usage syscall.Rusage
		_ = syscall.Getrusage(who, &usage) // Both values of who are valid.
		total += time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
	}
	return total
}

// cost is what some work has taken.
type cost struct{ elapsed, processor time.Duration }

func (c *cost) measure(work func()) {
	start, used := time.Now(), processorTime()
	work()
	c.elapsed, c.processor = c.elapsed+time.Since(start), c.processor+processorTime()-used
}

// BenchmarkRestore compares a restore with tar -x of the same files. The large
// set holds 1 GB. That all the memory which its restore allocates is a few
// megabytes shows that it streams.
func BenchmarkRestore(b *testing.B) {
	for _, work := range []struct {
		name        string
		files, size int
	}{{"small", 10_000, 2 << 10}, {"large", 4, 256 << 20}} {
		b.Run(work.name, func(b *testing.B) {
			system, cli := newTestSystem(b), New(Site{})
			host := func(command string) {
				shell := exec.Command("sh", "-c", command)
				shell.Dir = system.folder
				if output, err := shell.CombinedOutput(); err != nil {
					b.Fatal(err, string(output))
				}
			}
			writeTree(b, filepath.Join(system.folder, "tree"), work.files, work.size)
			system.mustRun(b, cli, "$ backup [.tree...] tree.bck/save_set\n")
			host("tar -cf tree.tar tree && rm -r tree")
			var ours, tar cost
			var allocated uint64
			for pass := 0; b.Loop(); pass++ {
				var before, after runtime.MemStats
				runtime.ReadMemStats(&before)
				ours.measure(func() { system.mustRun(b, cli, fmt.Sprintf("$ backup tree.bck/save_set [.ours%d...]\n", pass)) })
				runtime.ReadMemStats(&after)
				allocated += after.TotalAlloc - before.TotalAlloc
				// Only the large files are deleted at once, as the host is slow to reuse many inodes.
				host("find ours* -size +1024 -type f -exec rm {} +")
				tar.measure(func() { host(fmt.Sprintf("mkdir tar%d && tar -xf tree.tar -C tar%[1]d", pass)) })
				host("find tar[0-9]* -size +1024 -type f -exec rm {} +")
			}
			b.ReportMetric(float64(ours.elapsed)/float64(b.N), "ns/op")
			b.ReportMetric(float64(ours.elapsed)/float64(tar.elapsed), "elapsed/tar")
			b.ReportMetric(float64(ours.processor)/float64(tar.processor), "cpu/tar")
			b.ReportMetric(float64(allocated)/float64(b.N)/1e6, "MB-allocated")
		})
	}
}

// writeTree writes files of text, a hundred to a folder.
func writeTree(b *testing.B, top string, files, size int) {
	const line = "A line of text, of 32 bytes all\n"
	content := bytes.Repeat([]byte(line), size/len(line))
	for i := range files {
		folder := filepath.Join(top, fmt.Sprint("d", i/100))
		if err := os.MkdirAll(folder, 0o755); err != nil {
			b.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(folder, fmt.Sprintf("f%d.txt", i)), content, 0o644); err != nil {
			b.Fatal(err)
		}
	}
}
