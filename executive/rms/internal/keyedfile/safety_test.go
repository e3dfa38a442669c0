package keyedfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

// scattered returns the nth record of a series for twoKeys, whose keys come in no order.
func scattered(n int) string {
	key := n * 7919 % 10_000_019
	return fmt.Sprintf("%08d%04d record %d", key, key%1000, n)
}

func filled(t testing.TB, records int) string {
	path := created(t, twoKeys())
	file := open(t, new(Registry), path, writing())
	for n := range records {
		file.insert(t, scattered(n))
	}
	must(t, file.close())
	return path
}

func contents(t testing.TB, path string) []byte {
	data, err := os.ReadFile(path)
	must(t, err)
	return data
}

func fileOf(t testing.TB, data []byte) string {
	path := filepath.Join(t.TempDir(), "copy.idx")
	must(t, os.WriteFile(path, data, 0o600))
	return path
}

func TestChangesReachTheFileWithinASecond(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		path := created(t, twoKeys())
		file := open(t, new(Registry), path, writing())
		defer file.close()
		file.insert(t, scattered(1))
		time.Sleep(time.Second / 2)
		synctest.Wait()
		if count := soundCount(t, fileOf(t, contents(t, path))); count != 1 {
			t.Errorf("a copy of the open file has %d records", count)
		}
	})
}

const writerVariable = "KEYEDFILE_TEST_WRITER"

// writer starts this test program as a writer of a file. It prints the count of
// the records that it has been told are safe.
func writer(t *testing.T, path string) (*exec.Cmd, *bufio.Reader) {
	command := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	command.Env = append(os.Environ(), writerVariable+"="+path)
	output, err := command.StdoutPipe()
	must(t, errors.Join(err, command.Start()))
	return command, bufio.NewReader(output)
}

func TestKillLosesNothingThatWasFlushed(t *testing.T) {
	if path := os.Getenv(writerVariable); path != "" {
		n := soundCount(t, path)
		for file := open(t, new(Registry), path, writing()); ; {
			file.insert(t, scattered(n))
			n++
			if n%200 == 0 {
				must(t, file.Flush())
				fmt.Println(n)
			}
		}
	}
	path := created(t, twoKeys())
	for round := range 6 {
		command, output := writer(t, path)
		var safe int
		for range 1 + round {
			_, err := fmt.Fscanln(output, &safe)
			must(t, err)
		}
		_, err := tryOpen(t, new(Registry), path, Options{})
		time.Sleep(time.Duration(round) * time.Millisecond) // It moves the kill about within a commit.
		must(t, command.Process.Kill())
		command.Wait()
		want(t, err, status.FLK)
		if count := soundCount(t, path); count < safe {
			t.Fatalf("%d records are left of %d", count, safe)
		}
	}
}

func TestFullDiskLosesNoAcceptedRecord(t *testing.T) {
	if path := os.Getenv(writerVariable); path != "" {
		signal.Ignore(syscall.SIGXFSZ)
		must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 200 << 10, Max: 200 << 10}))
		file := open(t, new(Registry), path, writing())
		for n := 0; ; n++ {
			if _, err := file.Insert(scattered(n) + strings.Repeat(".", 500)); err != nil {
				fmt.Println(n, errors.Is(err, syscall.EFBIG) && file.close() == nil)
				os.Exit(0)
			}
		}
	}
	path := created(t, twoKeys())
	command, output := writer(t, path)
	var accepted int
	var clean bool
	_, err := fmt.Fscanln(output, &accepted, &clean)
	must(t, errors.Join(err, command.Wait()))
	if count := soundCount(t, path); count != accepted || accepted < 100 || !clean {
		t.Errorf("the file has %d records of %d; the ending was clean: %v", count, accepted, clean)
	}
}

func TestWriterWithNoMemoryToSpare(t *testing.T) {
	path := created(t, twoKeys())
	file := open(t, new(Registry), path, Options{Write: true, Account: &account{}})
	defer file.close()
	file.insert(t, scattered(1))
	if count := soundCount(t, fileOf(t, contents(t, path))); count != 1 {
		t.Errorf("the record was held in memory")
	}
}

func TestSystemsExcludeEachOtherOnlyToWrite(t *testing.T) {
	path, ours, theirs := filled(t, 10), new(Registry), new(Registry)
	shared := writing()
	shared.AdmitWriters = true
	reader := open(t, ours, path, Options{AdmitWriters: true})
	defer reader.close()
	other := open(t, theirs, path, Options{})
	_, err := tryOpen(t, ours, path, shared)
	want(t, err, status.FLK)
	must(t, other.close())

	file := open(t, ours, path, shared)
	file.insert(t, scattered(10))
	_, err = tryOpen(t, theirs, path, Options{})
	want(t, err, status.FLK)
	must(t, file.close())
	if records, err := reader.all(1); len(records) != 11 || soundCount(t, path) != 11 {
		t.Errorf("the reader has %d records, %v", len(records), err)
	}
}

func TestLocksLoseNoUpdate(t *testing.T) {
	const workers, updates = 4, 300
	path, registry, options := filled(t, 1), new(Registry), writing()
	options.AdmitWriters, options.LockRecords = true, true
	var group sync.WaitGroup
	for range workers {
		group.Go(func() {
			file := open(t, registry, path, options)
			defer file.close()
			for done := 0; done < updates; {
				record, err := file.Find(keyed.Search{Value: "0"})
				if err == nil {
					_, err = file.Replace(record + "+")
					done++
				}
				if err != nil && err != status.RLK {
					t.Error(err)
					return
				}
			}
		})
	}
	group.Wait()
	file := open(t, registry, path, Options{})
	defer file.close()
	record, err := file.Find(keyed.Search{Value: "0"})
	locks := options.Account.(*account).locks.Load()
	if count := strings.Count(record, "+"); count != workers*updates || locks != 0 {
		t.Errorf("%d updates are there, and %d locks are held: %v", count, locks, err)
	}
}

func TestBytesStayAsTheyWere(t *testing.T) {
	path, registry, options := filled(t, 500), new(Registry), writing()
	options.AdmitWriters = true
	file, reader := open(t, registry, path, options), open(t, registry, path, Options{AdmitWriters: true})
	defer file.close()
	defer reader.close()
	file.insert(t, scattered(500))
	snapshot, err := reader.Bytes()
	must(t, err)
	var copied bytes.Buffer
	for n := 501; err == nil; n++ {
		_, err = io.CopyN(&copied, snapshot, 4096)
		file.insert(t, scattered(n))
		must(t, file.Flush())
	}
	if count := soundCount(t, fileOf(t, copied.Bytes())); count != 501 {
		t.Errorf("the copy has %d records", count)
	}
}

// exercise reads and changes a file that may be damaged. It returns the records of key 0, if nothing failed.
func exercise(t *testing.T, path string) []string {
	file, readErr := tryOpen(t, new(Registry), path, Options{})
	if readErr != nil {
		return nil
	}
	records, readErr := file.all(0)
	for key := range file.Layout().Keys {
		file.SelectKey(key)
		for match := range keyed.Next {
			file.Find(keyed.Search{Value: "0", Match: match})
		}
	}
	file.Verify(t.Context())
	file.close()
	if file, err := tryOpen(t, new(Registry), path, writing()); err == nil {
		file.Insert(scattered(9999))
		file.Find(keyed.Search{Match: keyed.Next})
		file.Delete()
		file.close()
	}
	if readErr != nil {
		return nil
	}
	return records
}

func TestNoFlippedBitChangesTheRecords(t *testing.T) {
	path, random := filled(t, 300), rand.New(rand.NewPCG(1, 2))
	whole := contents(t, path)
	records, refused := exercise(t, path), 0
	for range 200 {
		// Half of the flips are in the start of a page, which no checksum covers.
		damaged, at := bytes.Clone(whole), random.IntN(len(whole)/4096)*4096+random.IntN(64<<(6*random.IntN(2)))
		damaged[at] ^= 1 << random.IntN(8)
		must(t, os.WriteFile(path, damaged, 0o600))
		if got := exercise(t, path); got == nil {
			refused++
		} else if !slices.Equal(got, records) {
			t.Fatalf("damage at byte %d left %d records, and no error", at, len(got))
		}
	}
	if refused == 0 {
		t.Error("no flip hit anything that matters")
	}
}

func TestFileThatIsOverwrittenWhileOpen(t *testing.T) {
	for name, replacement := range map[string][]byte{
		"emptied": nil, "zeroed": make([]byte, 1<<20), "another file": contents(t, filled(t, 20)),
	} {
		t.Run(name, func(t *testing.T) {
			path := filled(t, 300)
			file := open(t, new(Registry), path, writing())
			file.insert(t, scattered(300))
			file.table.Lock() // No commit falls within the overwriting.
			must(t, os.WriteFile(path, replacement, 0o600))
			file.table.Unlock()
			_, err := file.all(0)
			want(t, err, status.CHK)
			file.close()
			if !bytes.Equal(contents(t, path), replacement) {
				t.Error("the other program's bytes were written over")
			}
		})
	}
}

// The input is changes to a sound file, since hardly any other bytes would get past the headers.
func FuzzDamage(f *testing.F) {
	whole := contents(f, filled(f, 120))
	f.Add(uint32(4*4096+10), []byte{0xFF}, uint32(0))
	f.Add(uint32(5*4096+24), []byte{5, 0, 0, 0, 0, 0, 0, 0}, uint32(100))
	f.Fuzz(func(t *testing.T, at uint32, patch []byte, cut uint32) {
		damaged := bytes.Clone(whole)
		copy(damaged[int(at)%len(whole):], patch)
		exercise(t, fileOf(t, damaged[:len(whole)-int(cut)%len(whole)]))
	})
}

func BenchmarkLookup(b *testing.B) {
	for _, records := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint(records), func(b *testing.B) {
			file, random := open(b, new(Registry), created(b, twoKeys()), writing()), rand.New(rand.NewPCG(1, 2))
			defer file.close()
			for n := range records {
				file.insert(b, fmt.Sprintf("%08d%04d record %d", n, n/100, n))
			}
			must(b, file.Flush())
			for b.Loop() {
				if _, err := file.Find(keyed.Search{Value: fmt.Sprintf("%08d", random.IntN(records))}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
