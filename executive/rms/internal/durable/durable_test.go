package durable

import (
	"os"
	"path/filepath"
	"testing"

	"dclsh/executive/rms/internal/folder"
)

func TestAFileIsFoundUnderEitherPath(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.x")
	if err := os.WriteFile(path+";1", nil, 0o644); err != nil {
		t.Fatal(err)
	}
	st, _ := folder.StateAt(path + ";1")
	if found, err := syncOne(st.ID(), [2]string{path, path + ";1"}); !found || err != nil {
		t.Errorf("under its second path: %v, %v", found, err)
	}
	if found, _ := syncOne(st.ID(), [2]string{filepath.Dir(path), path}); found {
		t.Error("another file was taken for it")
	}
}

func TestManyFilesBecomeTheirFileSystem(t *testing.T) {
	var c Changes
	for inode := range uint64(10 * maxTracked) {
		c.Add(folder.ID{Device: 1, Inode: inode}, "/data/a.x", "")
	}
	if p := c.pending; len(p.paths) != maxTracked || p.fileSystems[1] != "/data" {
		t.Errorf("%d paths are kept, and the file systems %v", len(p.paths), p.fileSystems)
	}
}
