package testscripts

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"dclsh/testscripts/internal/rig"
)

// otherFileSystem returns a folder that is not on the file system of path, or skips the test.
func otherFileSystem(t *testing.T, path string) string {
	var here, there syscall.Stat_t
	for _, parent := range []string{"/dev/shm", "/var/tmp", "/tmp"} {
		if syscall.Stat(path, &here) != nil || syscall.Stat(parent, &there) != nil || here.Dev == there.Dev {
			continue
		}
		if folder, err := os.MkdirTemp(parent, "dclsh-"); err == nil {
			t.Cleanup(func() { os.RemoveAll(folder) })
			return folder
		}
	}
	t.Skip("there is no second file system to write on")
	return ""
}

func writeFiles(t *testing.T, folder string, files map[string]string) {
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o640); err != nil {
			t.Fatal(err)
		}
	}
}

func TestRenameToAnotherFileSystem(t *testing.T) {
	t.Parallel()
	site := newSite(t)
	far, old := otherFileSystem(t, site.Home), time.Date(2020, 1, 2, 3, 4, 0, 0, time.UTC)
	writeFiles(t, site.Home, map[string]string{"a.txt;1": "one\n", "a.txt": "two\n", "job.com": `$ set noon
$ define far "''p1'"
$ rename a.txt far:
$ type a.txt, far:a.txt
$ open/write/share=read out b.txt
$ rename b.txt far:
`})
	if err := os.Chtimes(filepath.Join(site.Home, "a.txt"), old, old); err != nil {
		t.Fatal(err)
	}
	output, _ := site.Command("job.com", far+"/").CombinedOutput()
	one, two := strings.Index(string(output), "one\n"), strings.Index(string(output), "two\n")
	if one < 0 || two < one || !strings.Contains(string(output), "FLK") {
		t.Errorf("the job printed:\n%s", output)
	}
	info, err := os.Stat(far + "/a.txt")
	if err != nil || !info.ModTime().Equal(old) || info.Mode().Perm() != 0o640 {
		t.Errorf("the file arrived as %v, %v", info, err)
	}
}

func TestKillsLeaveEveryVersionWhole(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	writeFiles(t, s.Home, map[string]string{"maker.com": `$ again: n = f$integer(f$parse(f$search("q.dat"),,,"version") - ";") + 1
$ open/write out q.tmp
$ write out n
$ close out
$ if n .and. 1 then rename q.tmp q.dat
$ if .not. (n .and. 1) then copy q.tmp q.dat
$ purge/keep=3 q.*
$ goto again
`, "check.com": `$ next: spec = f$search("q.dat;*", 1)
$ if spec .eqs. "" then exit
$ open/read in 'spec'
$ read in n
$ close in
$ write sys$output f$parse(spec,,,"version") - ";", "=", n
$ goto next
`, "q.dat": "1\n"})
	plain := func() (number int) {
		text, err := os.ReadFile(filepath.Join(s.Home, "q.dat"))
		if _, scanErr := fmt.Sscan(string(text), &number); err != nil || scanErr != nil {
			t.Fatalf("a host program reads %q, %v", text, err)
		}
		return number
	}
	for range 8 {
		maker, from := s.Command("--private", "maker.com"), plain()
		if err := maker.Start(); err != nil {
			t.Fatal(err)
		}
		progressed := rig.Eventually(func() bool { return plain() > from+10 })
		maker.Process.Kill()
		maker.Wait()
		output, err := s.Command("--private", "check.com").CombinedOutput()
		versions := strings.Fields(string(output))
		differs := func(pair string) bool { number, text, _ := strings.Cut(pair, "="); return number != text }
		if !progressed || err != nil || len(versions) < 3 || slices.ContainsFunc(versions, differs) {
			t.Fatalf("after a kill the versions are %q, %v", versions, err)
		}
		if newest := fmt.Sprintf("%d=%[1]d", plain()); versions[0] != newest {
			t.Fatalf("the newest is %s, and the plain name has %s", versions[0], newest)
		}
	}
}
