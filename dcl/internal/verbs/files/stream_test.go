package files_test

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/metrics"
	"testing"
	"time"

	"dclsh/loginout"
)

// BenchmarkStreaming shows that the memory of a command does not grow with its
// input. Run it with -benchtime=1x; it needs 2 GiB of disk.
func BenchmarkStreaming(b *testing.B) {
	system, err := loginout.Start()
	if err != nil {
		b.Fatal(err)
	}
	defer system.Close()
	for _, mebibytes := range []int{10, 1024} {
		b.Run(fmt.Sprintf("%dMiB", mebibytes), func(b *testing.B) {
			folder := b.TempDir()
			writeText(b, filepath.Join(folder, "big.txt"), mebibytes)
			for _, command := range []struct{ name, line string }{
				{"COPY", "COPY/REPLACE BIG.TXT COPY.TXT;1"},
				{"TYPE", "TYPE/OUTPUT=NL: BIG.TXT"},
				{"SEARCH", "SEARCH/OUTPUT=NL: BIG.TXT NEEDLE"},
			} {
				b.Run(command.name, func(b *testing.B) {
					b.SetBytes(int64(mebibytes) << 20)
					peak := watchHeap()
					for b.Loop() {
						final, err := system.Run(context.Background(),
							loginout.Job{Command: command.line, Dir: folder, NoCommand: true})
						if err != nil || !final.OK() {
							b.Fatal(final, err)
						}
					}
					b.ReportMetric(float64(peak())/(1<<20), "peak-MiB")
				})
			}
		})
	}
}

func writeText(b *testing.B, path string, mebibytes int) {
	const line = "Some straw, more straw, and yet more of the same straw and hay.\n"
	chunk := bytes.Repeat([]byte(line), 1<<20/len(line))
	copy(chunk, "needle")
	file, err := os.Create(path)
	for i := 0; i < mebibytes && err == nil; i++ {
		_, err = file.Write(chunk)
	}
	if err != nil || file.Close() != nil {
		b.Fatal("cannot write the input: ", err)
	}
}

// watchHeap samples the size of the heap until the returned function is called, which gives the greatest.
func watchHeap() (peak func() uint64) {
	runtime.GC()
	stop, result := make(chan struct{}), make(chan uint64)
	go func() {
		sample, most := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}, uint64(0)
		for ticks := time.Tick(time.Millisecond); ; {
			metrics.Read(sample)
			most = max(most, sample[0].Value.Uint64())
			select {
			case <-ticks:
			case <-stop:
				result <- most
				return
			}
		}
	}()
	return func() uint64 {
		close(stop)
		return <-result
	}
}
