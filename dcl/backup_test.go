package dcl

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"dclsh/dcl/internal/formats/ods"
	"dclsh/dcl/internal/formats/saveset"
)

// restore runs a procedure beside an archive named kit, and returns what it prints.
func (s testSystem) restore(t *testing.T, archive []byte, procedure string) (output string, ok bool) {
	if err := os.WriteFile(filepath.Join(s.folder, "kit"), archive, 0o600); err != nil {
		t.Fatal(err)
	}
	output, final, err := s.run(New(Site{}), procedure)
	if err != nil {
		t.Fatal(err)
	}
	return output, final.OK()
}

func (s testSystem) wantFiles(t *testing.T, contents map[string]string) {
	for name, want := range contents {
		if got, err := os.ReadFile(filepath.Join(s.folder, name)); string(got) != want || err != nil {
			t.Errorf("%s holds %.40q, %v; want %.40q", name, got, err, want)
		}
	}
}

func TestNoNameInAZIPLeadsOutsideTheTarget(t *testing.T) {
	system := newTestSystem(t)
	outside := t.TempDir()
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	add := func(name string, mode fs.FileMode, data string) {
		header := &zip.FileHeader{Name: name}
		header.SetMode(mode | 0o644)
		member, _ := w.CreateHeader(header)
		_, _ = member.Write([]byte(data))
	}
	add("door", fs.ModeSymlink, outside)
	add("file", fs.ModeSymlink, outside+"/through")
	for _, name := range []string{
		"door/a", "door/sub/a", "file", "../up", outside + "/absolute", "-/a", "[-]a", "SYS$DISK:a", "a*", "last",
	} {
		add(name, 0, "data")
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	for _, qualifier := range []string{"", "/replace", "/overlay", "/new_version"} {
		output, ok := system.restore(t, archive.Bytes(), "$ backup kit./save_set [.out...]"+qualifier+"\n")
		if ok || strings.Count(output, "-E-BADNAME") != 2 || strings.Count(output, "-E-VIALINK") != 2 {
			t.Errorf("%s: success is %t after\n%s", qualifier, ok, output)
		}
	}
	escaped, _ := os.ReadDir(outside)
	beside, _ := os.ReadDir(system.folder)
	if len(escaped) > 0 || len(beside) != 3 {
		t.Errorf("outside are %v, and beside the target %v", escaped, beside)
	}
	system.wantFiles(t, map[string]string{
		"out/-/a": "data", "out/[-]a": "data", "out/SYS$DISK:a": "data", "out/a*": "data", "out/last": "data",
	})
}

func TestFilesFromOpenVMSAreRestoredUsable(t *testing.T) {
	var set bytes.Buffer
	w := saveset.NewWriter(&set, saveset.Summary{BlockSize: saveset.MinBlockSize}, true)
	add := func(text string, format ods.Format, flags ods.RecordFlags, data string) {
		name, _ := ods.ParseName(text)
		f := &ods.File{Name: name, Length: int64(len(data)), Protection: ods.Protection([]byte{0, 0xFA})}
		f.Records = ods.RecordAttributes{Format: format, Flags: flags}
		if err := w.Add(f, strings.NewReader(data)); err != nil {
			t.Fatal(err)
		}
	}
	// The record that is no line comes after much has been written.
	late := strings.Repeat("\x02\x00ab", 100_000) + "\x02\x00a\n"
	add("[K]TEXT.TXT;1", ods.Variable, ods.CarriageReturn, "\x03\x00one\x00\x03\x00two\x00")
	add("[K]LATE.DAT;1", ods.Variable, ods.CarriageReturn, late)
	add("[K]OBJECT.OBJ;1", ods.Variable, 0, "\x02\x00ab")
	add("[K]BOTH.;1", ods.StreamLF, ods.CarriageReturn, "file\n")
	add("[K.BOTH]IN.;1", ods.Stream, ods.CarriageReturn, "inside\r\n")
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	system := newTestSystem(t)
	output, ok := system.restore(t, set.Bytes(), `$ backup/verify kit./save_set [...]
$ write sys$output f$file("[.k]late.dat", "rfm"), " ", f$file("[.k]object.obj", "rfm"), " ", f$file("[.k]text.txt", "pro")
$ type [.k.both]in.
`)
	const want = "%BACKUP-I-STARTVERIFY, starting verification pass\nVAR VAR SYSTEM=RWED, OWNER=RWED, GROUP=RE, WORLD\ninside\n"
	// Where the host ignores case, a file and a folder cannot share a name.
	if _, err := os.Stat(filepath.Join(system.folder, "KIT")); err != nil && (!ok || output != want) {
		t.Errorf("success is %t after\n%s", ok, output)
	}
	system.wantFiles(t, map[string]string{
		"k/text.txt": "one\ntwo\n", "k/late.dat": late, "k/object.obj": "\x02\x00ab", "k/both": "file\n",
	})
	if info, err := os.Stat(filepath.Join(system.folder, "k/text.txt")); err != nil || info.Mode() != 0o640 {
		t.Errorf("the text is %v, %v", info, err)
	}
}
