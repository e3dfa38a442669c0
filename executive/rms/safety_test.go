package rms

import (
	"errors"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"dclsh/executive/device"
	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/status"
)

func hostNamesIn(t *testing.T, path string) (names []string) {
	entries, err := os.ReadDir(path)
	must(t, err)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

func TestAnEntryOpensItsOwnVersionOrNone(t *testing.T) {
	for name, faults := range fileSystems() {
		p := processOn(t, t.TempDir(), faults)
		must(t, p.write("q.dat", "one"))
		first := p.all("q.dat;1")[0]
		must(t, p.write("q.dat", "two"))
		stream, err := p.OpenEntry(t.Context(), first, Options{})
		must(t, err)
		if record, _ := stream.Get(t.Context()); record != "one" {
			t.Errorf("%s: version 1 reads as %q", name, record)
		}
		must(t, firstError(stream.Close(t.Context()), p.Delete(first)))
		// The host may give the inode of version 1 to version 3.
		must(t, p.write("q.dat", "three"))
		if _, err := p.OpenEntry(t.Context(), first, Options{}); !errors.Is(err, status.FNF) {
			t.Errorf("%s: opening a version that has gone gives %v", name, err)
		}
		if err := p.Delete(first); !errors.Is(err, status.FNF) {
			t.Errorf("%s: deleting it again gives %v", name, err)
		}
	}
}

func TestMarkersGoWithTheirFile(t *testing.T) {
	top := t.TempDir()
	p := processOn(t, top, folder.Faults{NoAttributes: true})
	_, _, err := p.MakeDirectory(Name{Spec: "[.SUB]"})
	must(t, firstError(err, p.copy("c.txt;7", "seven"), p.copy("[.SUB]c.txt;7", "seven")))
	if found := p.all("*.*;*"); len(found) != 2 || found[0].Version() != 7 {
		t.Errorf("the folder lists as %v", found)
	}
	must(t, p.Delete(p.all("c.txt;7")[0]))
	must(t, os.Remove(top+"/sub/c.txt"))
	must(t, p.Delete(p.all("sub.dir")[0]))
	if left := hostNamesIn(t, top); len(left) > 0 {
		t.Errorf("the host has %q left", left)
	}
}

func TestAFileSystemThatIgnoresCase(t *testing.T) {
	top := t.TempDir()
	plant(t, top+"/JOB.COM", "one\n")
	p := processOn(t, top, folder.Faults{Respell: ignoreCase})
	must(t, firstError(p.write("job.com", "two"), p.write(`"./Job.com"`, "three")))
	e, err := p.FindOne(Name{Spec: "job.com"})
	must(t, err)
	if got := p.contents(t, "job.com"); e.Version() != 3 || !maps.Equal(got, map[int]string{1: "one", 2: "two", 3: "three"}) {
		t.Errorf("the newest is %s, of %v", e, got)
	}
	e, err = p.Rename(e, Name{Spec: `"./job.com"`})
	must(t, err)
	if names := hostNamesIn(t, top); e.Version() != 3 || !slices.Contains(names, "job.com") || len(p.all("*.*;*")) != 3 {
		t.Errorf("a change of case gives %s, and the host has %q", e, names)
	}
}

func TestAnotherProgramsLockOnAFolderStopsNothing(t *testing.T) {
	top := t.TempDir()
	handle, err := os.Open(top)
	must(t, err)
	defer handle.Close()
	must(t, unix.Flock(int(handle.Fd()), unix.LOCK_EX))
	p := processIn(t, top)
	// A wait for the lock at each of them would outlast the test's deadline.
	for range 600 {
		must(t, p.write("a.x", "text"))
	}
	if got := p.all("a.x")[0].Version(); got != 600 {
		t.Errorf("the newest is %d", got)
	}
}

func TestFormat1LimitOfADirectoryBindsOlderNames(t *testing.T) {
	needAttributes(t)
	top := t.TempDir()
	plant(t, top+"/a.x;1", "one\n")
	plant(t, top+"/a.x", "two\n")
	p := processIn(t, top)
	must(t, p.system.folders.Open(top).SetAttribute(".", headerAttribute, []byte(`{"versionLimit":2}`)))
	must(t, p.write("a.x", "three"))
	if got := p.contents(t, "a.x"); !maps.Equal(got, map[int]string{2: "two", 3: "three"}) {
		t.Errorf("the versions are %v", got)
	}
}

func TestALongHeaderIsRead(t *testing.T) {
	needAttributes(t)
	p := processIn(t, t.TempDir())
	must(t, p.write("a.x", "text"))
	e, want := p.all("a.x")[0], Attributes{Carriage: strings.Repeat("x", 600), Expires: time.Unix(1e9, 0).UTC()}
	must(t, p.Modify(e, Change{Attributes: &want}))
	if info, err := p.Stat(e); err != nil || info.Attributes != want {
		t.Errorf("the attributes are %+v, %v", info.Attributes, err)
	}
}

func TestBuffersAreCharged(t *testing.T) {
	ctx, owner := t.Context(), &account{home: t.TempDir(), quota: 3 << 20}
	p, long := newSystem(t, Config{}).logIn(owner), strings.Repeat("x", device.MaxRecord)
	must(t, p.write("a.x", long))
	var outcomes []error
	for range 2 {
		stream, err := p.Open(ctx, Name{Spec: "a.x"}, Options{})
		must(t, err)
		outcomes = append(outcomes, second(stream.Get(ctx)))
	}
	if outcomes[0] != nil || !errors.Is(outcomes[1], status.EXPGFLQUOTA) {
		t.Errorf("reading a long record on two channels gives %v", outcomes)
	}
	// With no quota left, short records can still be written and read.
	must(t, owner.ChargeMemory(owner.quota-owner.memory))
	out, err := p.Open(ctx, Name{Spec: "b.x"}, Options{Access: Write})
	must(t, err)
	for range 10_000 {
		must(t, out.Put(ctx, "short"))
	}
	must(t, firstError(out.Close(ctx), second(p.read("b.x"))))
	owner.memory = 0
	must(t, p.Close(ctx))
	if owner.memory != -3<<20 {
		t.Errorf("closing the two channels refunds %d bytes", -owner.memory)
	}
}

func TestOneJobLeavesDescriptorsToOthers(t *testing.T) {
	const most = 100
	top, system := t.TempDir(), newSystem(t, Config{MaxOpen: most})
	plant(t, top+"/a.x", "")
	opens := func() (count int) {
		p := system.logIn(&account{home: top})
		t.Cleanup(func() { p.Close(t.Context()) })
		for ; ; count++ {
			if _, err := p.Open(t.Context(), Name{Spec: "a.x"}, Options{}); err != nil {
				return count
			}
		}
	}
	if got := []int{opens(), opens(), opens(), opens()}; !slices.Equal(got, []int{75, manyFiles, 25 - manyFiles, 0}) {
		t.Errorf("four jobs open %v files", got)
	}
}

func TestAVolumeHidesItsHostFolder(t *testing.T) {
	top := t.TempDir()
	plant(t, top+"/sub/a.x", "text\n")
	p := processIn(t, "/")
	p.system.volumeSet().host.folder = spec.HostWords(top)
	found := p.all("DKA0:[000000...]*.X")
	if len(found) != 1 || found[0].String() != "DKA0:[SUB]A.X;1" || found[0].Path() != top+"/sub/a.x" {
		t.Errorf("found %v", found)
	}
	if _, err := p.read("DKA0:[SUB.-.-]A.X"); !errors.Is(err, status.DIR) {
		t.Errorf("going above the top gives %v", err)
	}
}
