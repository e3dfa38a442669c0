package rms

import (
	"context"
	"errors"
	"os"
	"testing"

	"dclsh/executive/logical"
	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// confined returns Ann's process, which has no host access, and the folder that
// holds her login folder, Bob's, the system's own and one of the host's.
func confined(t *testing.T, privileges ...security.Privilege) (p *Process, top string) {
	top = t.TempDir()
	for _, path := range []string{"/ann/own.x", "/ann/private/db.x", "/bob/bob.x", "/host/host.x", "/annex/host.x", "/sys/sysmgr/site.x"} {
		plant(t, top+path, "text")
	}
	for name, text := range map[string]string{
		"file.x": "../host/host.x", "absolute.x": top + "/host/host.x", "folder": "../host", "db.x": "private/db.x",
		"hidden": "private", "alias.x": "own.x", "loose.x": "../host/new.x",
	} {
		must(t, os.Symlink(text, top+"/ann/"+name))
	}
	must(t, os.Link(top+"/ann/private/db.x", top+"/ann/hard.x"))
	system := newSystem(t, Config{
		SysRoot: top + "/sys", Private: []string{top + "/ann/private", top + "/ann/private/db.x"},
		Homes: func() []Home { return []Home{{top + "/bob", security.NewUIC(0o400, 1)}} },
	})
	who := security.Subject{UIC: security.NewUIC(0o300, 1), Privileges: security.Of(privileges...)}
	return system.logIn(&account{who: who, confined: true, home: top + "/ann"}), top
}

func TestNoRouteLeavesTheRegions(t *testing.T) {
	p, top := confined(t, security.BYPASS)
	p.define(t, "OUT", 0, top+"/host")
	p.define(t, "ROOT", logical.Concealed, RootOf(top))
	for _, spec := range []string{
		`"` + top + `/host/host.x"`, `"../host/host.x"`, `"~/../annex/host.x"`, "[-.HOST]HOST.X", "[-.NONE]NONE.X", "OUT:HOST.X", "ROOT:[HOST]HOST.X",
		"FILE.X", "ABSOLUTE.X", "LOOSE.X", "[.FOLDER]HOST.X", "[.PRIVATE]DB.X", "[.HIDDEN]DB.X", "DB.X", "HARD.X", `"/proc/self/environ"`,
	} {
		for _, options := range []Options{{}, {Access: Append, CreateIf: true}, {Access: Update}, {Access: Overlay}} {
			if _, err := p.Open(context.Background(), Name{Spec: spec}, options); !errors.Is(err, status.PRV) {
				t.Errorf("opening %s with %+v gives %v", spec, options, err)
			}
		}
	}
	own := p.all("OWN.X")[0]
	for _, directory := range []string{"[-.HOST]", "[.FOLDER]", "[.PRIVATE]", "[.HIDDEN]", "[-]"} {
		_, renameErr := p.Rename(own, Name{Spec: directory})
		_, linkErr := p.Link(own, Name{Spec: directory})
		_, _, folderErr := p.MakeDirectory(Name{Spec: directory[:len(directory)-1] + ".NEW]"})
		for i, err := range []error{p.write(directory+"NEW.X", ""), renameErr, linkErr, folderErr} {
			if !errors.Is(err, status.PRV) {
				t.Errorf("change %d in %s gives %v", i, directory, err)
			}
		}
		if found := p.all(directory + "*.*"); len(found) > 0 {
			t.Errorf("%s lists %v", directory, found)
		}
	}
	_, symlinkErr := p.Symlink("/", Name{Spec: "NEW.X"})
	_, renameErr := p.Rename(p.all("PRIVATE.DIR")[0], Name{Spec: "OPEN.DIR"})
	for i, err := range []error{symlinkErr, renameErr, p.Delete(p.all("HARD.X")[0]), p.write("HARD.X", "")} {
		if !errors.Is(err, status.PRV) {
			t.Errorf("change %d gives %v", i, err)
		}
	}
}

func TestPrivilegesOpenTheRegions(t *testing.T) {
	for _, c := range []struct {
		privileges  []security.Privilege
		spec        string
		read, write bool
	}{
		{nil, "ALIAS.X", true, true},
		{nil, "SYS$MANAGER:SITE.X", true, false},
		{nil, "[-.BOB]BOB.X", false, false},
		{[]security.Privilege{security.GRPPRV}, "[-.BOB]BOB.X", false, false},
		{[]security.Privilege{security.READALL}, "[-.BOB]BOB.X", true, false},
		{[]security.Privilege{security.SYSPRV}, "[-.BOB]BOB.X", true, true},
		{[]security.Privilege{security.SYSPRV}, "SYS$MANAGER:SITE.X", true, true},
	} {
		p, _ := confined(t, c.privileges...)
		_, readErr := p.read(c.spec)
		if writeErr := p.write(c.spec, ""); (readErr == nil) != c.read || (writeErr == nil) != c.write {
			t.Errorf("with %v, reading %s gives %v and writing %v", c.privileges, c.spec, readErr, writeErr)
		}
	}
}

// Deciding who owns a new file asks for the login folders, and finding one that is missing lists the folder above it.
func TestFindingLoginFoldersWaitsForNoFolderLock(t *testing.T) {
	top := t.TempDir()
	var p *Process
	asked := 0
	homes := func() []Home {
		asked++
		path, _ := p.Locate("[.ANN]")
		return []Home{{path, security.NewUIC(0o300, 1)}}
	}
	p = newSystem(t, Config{Homes: homes}).logIn(&account{home: top})
	must(t, p.updateFolder(top, func(*folder.Locked) error {
		p.regions()
		return nil
	}))
	if asked == 0 {
		t.Error("the login folders were not asked for")
	}
}
