package rms

import (
	"cmp"
	"context"
	"io/fs"
	"os"
	"slices"

	"golang.org/x/sys/unix"

	"dclsh/executive/device"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// destination returns the folder in which a new name goes: that of the first
// member of a search list that has one.
func (p *Process) destination(targets []target) (*place, error) {
	t := &targets[0]
	switch host := fileWord(t.name, t.fileType).spelling(); {
	case t.wild() != 0:
		return nil, status.WLD
	case t.version.number < 0 || t.version.oldest():
		return nil, status.VER
	case !isHostName(host):
		return nil, status.FNM
	default:
		if _, _, numbered := cutNumber(host); numbered {
			return nil, status.FNM
		}
	}
	var err error
	for i := range targets {
		pl := &place{process: p, target: &targets[i]}
		if !pl.target.onDisk() {
			err = status.DEV
		} else if pl.path, err = p.locate(pl.target.levels()); err == nil {
			return pl, nil
		}
	}
	return nil, err
}

// hostName returns the name of the family that a new version of t joins. Only
// a host path can start a family beside one that differs by case.
func (t *target) hostName(l *listing) string {
	file := fileWord(t.name, t.fileType)
	if f := l.choose(file, plainFile); f != nil && !(t.hostPath && t.explicit&NameField != 0 && hostMindsCase) {
		return f.host
	}
	return file.spelling()
}

// admitAs enters a file as the version that the place's target names.
func (l *ledger) admitAs(pl *place, a arrival) (*Entry, error) {
	a.host, a.number = pl.target.hostName(l.listing), pl.target.version.number
	number, err := l.admit(a)
	if err != nil {
		return nil, err
	}
	f := l.found(a.host)
	e := &Entry{place: pl, host: a.host, stored: a.host, number: number, newest: number >= f.highestOlder()}
	if f.hasOlder(number) {
		e.stored, e.newest = numberedName(a.host, number), e.newest && !f.hasPlain()
	}
	e.note(l.listing)
	st, err := l.lstat(e.stored)
	e.inode = st.Ino
	return e, err
}

// A heritage is what a new version takes from the one before, or from defaults.
type heritage struct {
	mode   fs.FileMode
	header header
	limit  int
}

func (p *Process) heritage(l *ledger, host string, asked *security.Protection) heritage {
	const executable = 0o111
	d := p.defaults.Load()
	// Execute access means little on OpenVMS and is in every default, so it
	// makes a host file executable only when it is asked for.
	h := heritage{mode: modeFor(d.protection, false) &^ executable}
	if d.chosen {
		h.header.Protection = &d.protection
	}
	if st, err := l.lstat(host); err == nil && fileMode(&st).IsRegular() {
		former := l.header(host)
		h.mode, h.header.Protection, h.header.VersionLimit = fileMode(&st), nil, former.VersionLimit
		if code, chosen := former.protection(h.mode); chosen {
			h.header.Protection = &code
		}
	}
	if asked != nil {
		h.mode, h.header.Protection = modeFor(*asked, false), asked
	}
	if h.header.Protection != nil {
		h.header.Mode = h.mode
	}
	if l.family(host) != nil {
		h.limit = cmp.Or(h.header.VersionLimit, l.header(".").VersionLimit)
	}
	return h
}

// bequeath gives a new version its heritage, and deletes those beyond the limit.
func (l *ledger) bequeath(e *Entry, handle *os.File, h heritage) {
	// The system's own umask may not be that of the job. Some file systems
	// keep neither modes nor attributes, and a file is of use without them.
	_ = handle.Chmod(h.mode)
	if h.header != (header{}) {
		_ = l.setHeader(e.stored, h.header)
	}
	f := l.found(e.host)
	if h.limit <= 0 || !e.newest || len(f.older) < h.limit {
		return
	}
	for _, number := range slices.Clone(f.older[:len(f.older)-h.limit+1]) {
		if l.unlink(numberedName(f.host, number)) == nil {
			f.dropOlder(number)
		}
	}
}

// create makes a new version.
func (p *Process) create(ctx context.Context, targets []target, options Options) (device.Stream, error) {
	pl, err := p.destination(targets)
	if err != nil {
		return nil, err
	}
	if e := pl.special(); e != nil {
		return p.OpenEntry(ctx, e, Options{Access: Append})
	}
	file, err := p.newFile(options)
	if err != nil {
		return nil, status.CRE.With().Because(err)
	}
	var raced bool
	err = p.amend(pl.path, func(l *ledger) error {
		host := pl.target.hostName(l.listing)
		f := l.family(host)
		if raced = options.Access != Write && pl.target.version.newest() && f != nil && f.is(plainFile); raced {
			return status.FEX
		}
		if err := p.checkReplaceable(l, f, pl.target.version, options.Supersede); err != nil {
			return err
		}
		h := p.heritage(l, host, options.Protection)
		if options.Whole {
			return file.createHidden(l, pl, h)
		}
		return file.createVisible(l, pl, h)
	})
	if err == nil {
		return file, nil
	}
	file.release()
	if raced {
		// Another process has made the file since CreateIf found none.
		if e, err := p.first(targets); err == nil {
			return p.OpenEntry(ctx, e, options)
		}
	}
	return nil, hostError(err, status.CRE)
}

// special returns the entry of a named pipe or a host device that the target
// names. It is written to, where a file would get a new version.
func (pl *place) special() *Entry {
	e, _ := pl.guess()
	if e == nil {
		return nil
	}
	err := pl.process.visit(e, security.Read, func(f *folder, name string, _ *unix.Stat_t) error {
		if mode, err := f.modeOf(name); err != nil || mode.IsRegular() || mode.IsDir() {
			return status.FNF
		}
		return nil
	})
	if err != nil {
		return nil
	}
	return e
}

// checkReplaceable reports whether a new version may push aside or supersede
// the one that is there.
func (p *Process) checkReplaceable(l *ledger, f *family, v version, supersede bool) error {
	if f == nil {
		return nil
	}
	if st, err := l.lstat(f.host); err == nil && p.isPrivate(&st) {
		return status.PRV
	}
	name, exists := l.storedName(f, v.number)
	if !exists {
		return nil
	}
	if !supersede {
		return status.FEX
	}
	st, err := l.lstat(name)
	if err != nil {
		return err
	}
	return p.checkDeletable(l.folder, name, &st)
}

func (f *File) createVisible(l *ledger, pl *place, h heritage) (err error) {
	flags := os.O_WRONLY | os.O_APPEND
	if f.options.Access == Update {
		flags = os.O_RDWR
	}
	f.entry, err = l.admitAs(pl, arrival{kind: plainFile, supersede: f.options.Supersede, enter: func(name string) error {
		handle, err := l.open(name, flags|os.O_CREATE|os.O_EXCL, h.mode|0o600)
		if err != nil {
			return err
		}
		return f.attach(handle)
	}})
	if err == nil {
		l.bequeath(f.entry, f.handle, h)
	}
	return err
}

// A pending is a new version that has no place in its folder yet.
type pending struct {
	heritage heritage
	scratch  string // Its host name, on a host that must give it one.
	enter    func(in *folder, name string) error
}

func (f *File) createHidden(l *ledger, pl *place, h heritage) (err error) {
	hidden := &pending{heritage: h}
	var handle *os.File
	if handle, hidden.enter = l.createUnnamed(h.mode | 0o600); handle == nil {
		hidden.scratch = scratchName()
		hidden.enter = func(in *folder, name string) error { return in.move(hidden.scratch, in, name) }
		if handle, err = l.open(hidden.scratch, os.O_RDWR|os.O_APPEND|os.O_CREATE|os.O_EXCL, h.mode|0o600); err != nil {
			return err
		}
	}
	host, number := pl.target.hostName(l.listing), pl.target.version.number
	if number == 0 {
		number = l.newestNumber(l.found(host)) + 1
	}
	f.pending, f.entry = hidden, &Entry{place: pl, host: host, stored: host, number: number, listed: true}
	return f.attach(handle)
}

// publish makes a pending file the version that it was opened as.
func (f *File) publish() error {
	pl, hidden := f.entry.place, f.pending
	return hostError(pl.process.amend(pl.path, func(l *ledger) error {
		enter := func(name string) error { return hidden.enter(l.folder, name) }
		e, err := l.admitAs(pl, arrival{kind: plainFile, supersede: f.options.Supersede, enter: enter})
		if err == nil {
			f.entry, hidden.scratch = e, ""
			l.bequeath(e, f.handle, hidden.heritage)
		}
		return err
	}), status.CRE)
}

// abandon removes what there is of a pending file.
func (f *File) abandon() {
	if pl := f.entry.place; f.pending.scratch != "" {
		if in, err := pl.process.enter(pl.path, security.Write); err == nil {
			_ = in.unlink(f.pending.scratch)
			in.leave()
		}
	}
}
