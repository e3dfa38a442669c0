package rms

import (
	"errors"
	"path/filepath"
	"testing"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

func TestACLThatCannotBeStoredIsAnError(t *testing.T) {
	p := processOn(t, t.TempDir(), folder.Faults{NoAttributes: true})
	must(t, p.write("A.TXT", "text"))
	if p.Modify(p.all("A.TXT")[0], Change{ACL: new(closedACL())}) == nil {
		t.Error("the ACL was dropped without an error")
	}
}

func TestDamagedHeaderAdmitsOnlyOwnerAndSystem(t *testing.T) {
	needAttributes(t)
	top := t.TempDir()
	plant(t, filepath.Join(top, "a.txt"), "text\n")
	system := newSystem(t, Config{Homes: func() []Home { return []Home{{Path: top, Owner: security.SystemUIC}} }})
	other := system.logIn(&account{who: security.Subject{UIC: security.NewUIC(0o300, 1)}, home: t.TempDir()})
	manager := system.logIn(&account{who: security.Subject{UIC: security.SystemUIC}, home: top})
	name := `"` + filepath.Join(top, "a.txt") + `"`
	_, err := other.read(name)
	must(t, err)

	must(t, new(folder.Cache).Open(top).SetAttribute("a.txt", headerAttribute, []byte(`{"acl":"AAAA"}`)))
	if _, err := other.read(name); !errors.Is(err, status.PRV) {
		t.Errorf("reading gave %v, want PRV", err)
	}
	must(t, manager.Modify(manager.all(name)[0], Change{ACL: &security.ACL{}}))
	_, err = other.read(name)
	must(t, err)
}
