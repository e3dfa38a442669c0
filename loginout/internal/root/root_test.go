package root

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"dclsh/executive/status"
)

func TestOnlyOneClaimHoldsARoot(t *testing.T) {
	folder := Folder(filepath.Join(t.TempDir(), "root"))
	_, claim, err := folder.Reach()
	if claim == nil {
		t.Fatal(err)
	}
	conn, second, err := folder.Reach()
	if conn == nil || second != nil {
		t.Fatalf("the second comer got %v, %v, %v", conn, second, err)
	}
	conn.Close()

	// One that comes while the system is ending becomes the next system.
	claim.StopListening()
	go claim.Release()
	_, second, err = folder.Reach()
	if second == nil {
		t.Fatal(err)
	}
	second.StopListening()
	second.Release()
}

func TestAnotherUsersFolderIsRefused(t *testing.T) {
	folder := "/"
	if os.Geteuid() == 0 {
		const nobody = 65534
		folder = t.TempDir()
		if err := os.Chown(folder, nobody, nobody); err != nil {
			t.Skip(err)
		}
	}
	if _, _, err := Folder(folder).Reach(); !errors.Is(err, status.NOROOT) {
		t.Errorf("got %v", err)
	}
}
