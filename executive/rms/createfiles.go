package rms

import (
	"os"
	"strings"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/status"
)

// A NewFile is a short file for [Process.CreateFiles] to make.
type NewFile struct {
	// Name and Type are spelled as the host is to spell them, and have no escapes.
	Name, Type string
	Version    int // Zero for the next. One that exists is FEX.
	Data       []byte
	// Change and IsProgram are as for [File.SetHeader].
	Change    Change
	IsProgram bool

	// Entry or Err is the result.
	Entry *Entry
	Err   error
}

// CreateFiles makes several files in one directory. It locks the folder once for
// them all, which makes a short file several times cheaper than [Process.Open]
// does. A file that fails is removed, but a kill may leave the last one empty.
func (p *Process) CreateFiles(directory Name, files []NewFile) error {
	targets, err := p.expand(directory)
	if err != nil {
		return err
	}
	pl, err := p.destination(targets)
	if err != nil {
		return err
	}
	err = p.updateFolder(pl.path, func(l *folder.Locked) error {
		// What a first version inherits depends on the folder alone.
		usual := p.inheritance(l, "", nil)
		for i := range files {
			e, err := p.createFile(l, pl, &files[i], usual)
			files[i].Entry, files[i].Err = e, hostError(err, status.CRE)
		}
		return nil
	})
	return hostError(err, status.CRE)
}

func (p *Process) createFile(l *folder.Locked, pl *place, file *NewFile, inherited inheritance) (*Entry, error) {
	r := folder.Request{Number: file.Version}
	r.Name = spec.FileWord(spec.HostWord(file.Name), spec.HostWord(file.Type)).Spelling()
	if !folder.IsPlainName(r.Name) || strings.ContainsAny(r.Name, "/\x00") {
		return nil, status.FNM
	}
	if r.Number < 0 {
		return nil, status.VER
	}
	if err := p.checkReplaceable(l, r); err != nil {
		return nil, err
	}
	if l.Family(r.Name) != nil {
		inherited = p.inheritance(l, r.Name, nil)
	}
	number, err := l.AdmitFilled(r, inherited.mode|ownerAccess, func(handle *os.File) error {
		p.owner.CountIO(true)
		if _, err := handle.Write(file.Data); err != nil {
			return writeError(err)
		}
		fresh := newHeader{in: l.Folder, handle: handle, name: r.Name, inherited: inherited}
		_, err := p.setHeader(fresh, file.Change, file.IsProgram)
		return err
	})
	if err != nil {
		return nil, err
	}
	e, err := pl.entryFor(l, r, number)
	if err != nil {
		return nil, err
	}
	p.applyLimit(l, e, inherited.header.VersionLimit)
	p.noteUnsynced(e.seen.id, e)
	return e, nil
}
