package testscripts

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"dclsh/testscripts/internal/rig"
)

func TestIndexedFileSurvivesAKill(t *testing.T) {
	t.Parallel()
	s := newCrashSite(t, map[string]string{"load.com": `
$ CREATE/FDL="FILE; ORG indexed; KEY 0; LENGTH 8; KEY 1; POSITION 8; LENGTH 2" LOAD.IDX
$ OPEN/READ/WRITE FILE LOAD.IDX
$ N = 0
$ NEXT: WRITE FILE F$FAO("!8ZL!2ZL", N * 7919 .AND. %XFFFFFF, N .AND. 63)
$ N = N + 1
$ IF N .NE. 5000 THEN GOTO NEXT
$ WAIT 0:00:00.01
$ COPY NL: SAFE.TXT
$ GOTO NEXT
`})
	s.boot()
	loader := launch(t, s.Command("load.com"))
	if !rig.Eventually(func() bool { _, err := os.Stat(filepath.Join(s.Home, "safe.txt")); return err == nil }) {
		t.Fatal("the file was not loaded")
	}
	for _, command := range []string{"TYPE LOAD.IDX", "COPY/OVERLAY SAFE.TXT LOAD.IDX"} {
		output, _ := s.Command("--private", "-c", command).CombinedOutput()
		if !strings.Contains(string(output), "-RMS-E-FLK") {
			t.Errorf("%s in another system gave %.200q", command, output)
		}
	}
	s.kill()
	loader.Wait()

	s.boot()
	report := s.run("ANALYZE/RMS_FILE LOAD.IDX")
	counts := regexp.MustCompile(`(?s)Data Records: (\d+).*Key 1: (\d+).*NO errors`).FindStringSubmatch(report)
	if counts == nil || counts[1] != counts[2] {
		t.Fatalf("the file is not sound:\n%s", report)
	}
	if count, _ := strconv.Atoi(counts[1]); count < 5000 {
		t.Errorf("only %d records are left", count)
	}
}

// The files in testdata/indexed1 were written by make.com there, in format 1. They are never written again.
func TestIndexedFilesOfFormat1Open(t *testing.T) {
	t.Parallel()
	site := newSite(t)
	if err := os.CopyFS(site.Home, os.DirFS("testdata/indexed1")); err != nil {
		t.Fatal(err)
	}
	output, err := site.Command("use.com").CombinedOutput()
	want := strings.Join([]string{
		"0 0000 0001 0002", "1 0299 0298 0297", "2 0000 0001 0002", "3 0151 0152 0153", "4 0002 0004 0006",
		"0002 0009 0016", "0296 0007 0300", "one", "nine", "ten", "",
	}, "\n")
	for _, name := range []string{"CELLS.REL", "KEYS.IDX"} {
		want += fmt.Sprintf("%%ANLRMS-I-ERRORS, <%s;1> 0 errors\n", name)
	}
	got := regexp.MustCompile(`<.*\]`).ReplaceAllString(string(output), "<")
	if err != nil || got != want {
		t.Errorf("got %v:\n%s\nwant:\n%s", err, got, want)
	}
}

// The file openvms.idx was laid out from the rules of the format, as the tests of package prolog3 do.
func TestIndexedFileFromOpenVMS(t *testing.T) {
	t.Parallel()
	site := newSite(t)
	if err := os.CopyFS(site.Home, os.DirFS("testdata/prolog3")); err != nil {
		t.Fatal(err)
	}
	output, _ := site.Command("use.com").CombinedOutput()
	const want = `(?s)\AIDX2\nx3CARL!!\n.*-DCLSH-E-READONLY, [^\n]*\ny1ANNA----\nx2AZZZ\nz4BOB \nx3CARL!!\n\z`
	if !regexp.MustCompile(want).Match(output) {
		t.Errorf("got:\n%s", output)
	}
}

func TestIndexedFilesPage(t *testing.T) {
	t.Parallel()
	site := newSite(t)
	commands, want, _ := strings.Cut(codeBlockWith(t, "docs/indexed-files.md", "CREATE/FDL"), "$ TYPE STAFF.IDX\n")
	procedure := commands + codeBlockWith(t, "docs/indexed-files.md", "$ CONVERT") + "$ TYPE STAFF.IDX;2\n"
	if err := os.WriteFile(filepath.Join(site.Home, "page.com"), []byte(procedure), 0o666); err != nil {
		t.Fatal(err)
	}
	if output, err := site.Command("page.com").CombinedOutput(); err != nil || string(output) != want {
		t.Errorf("got %v:\n%s", err, output)
	}
}
