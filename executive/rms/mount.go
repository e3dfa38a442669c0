package rms

import (
	"slices"
	"strings"
	"time"

	"dclsh/executive/internal/ascii"
	"dclsh/executive/logical"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// bringOnline mounts a volume that is not in the table yet, and defines the name of its label.
func (s *System) bringOnline(v *volume) {
	v.Mounted = true
	if !v.IsNode() {
		v.undefine = []func(){s.config.Names.PresetOwned(concealedName(v.LogicalName(), v.Device))}
	}
}

// takeOffline dismounts a volume that is not in the table.
func (v *volume) takeOffline() {
	for _, undefine := range v.undefine {
		undefine()
	}
	v.Mounted, v.Foreign, v.ReadOnly, v.undefine = false, false, false, nil
}

// unavailable returns why the process cannot use the files of a volume, or 0.
func (p *Process) unavailable(v *volume) status.Status {
	switch {
	case p.isBarredFrom(v):
		return status.DEVALLOC
	case !v.Mounted:
		return status.DEVNOTMOUNT
	}
	return 0
}

func (p *Process) isBarredFrom(v *volume) bool { return v.allocator != nil && v.allocator.job != p.job }

// isWriteLocked reports whether the innermost volume that holds a host path was
// mounted for reading only.
func (set *volumeSet) isWriteLocked(path string) bool {
	if !slices.ContainsFunc(set.site, func(v *volume) bool { return v.ReadOnly }) {
		return false
	}
	innermost := set.host
	for _, v := range set.site {
		if _, holds := pathWithin(v.path, path); holds && len(v.path) > len(innermost.path) {
			innermost = v
		}
	}
	return innermost.ReadOnly
}

// HoldsVolumes reports whether a disk is not as a boot would leave it.
func (s *System) HoldsVolumes() bool {
	return slices.ContainsFunc(s.volumeSet().site, func(v *volume) bool {
		return !v.IsTape() && (!v.Mounted || v.ReadOnly)
	})
}

// changeVolume lets change alter a copy of a disk or tape, which then takes its place.
func (p *Process) changeVolume(device string, change func(*volume) error) error {
	s := p.system
	s.volumes.mu.Lock()
	defer s.volumes.mu.Unlock()
	former := s.resolve(strings.TrimSuffix(device, ":"))
	switch {
	case former == nil:
		return status.NOSUCHDEV
	case p.isBarredFrom(former):
		return status.DEVALLOC
	case !former.Shared && !p.owner.HostAccess():
		return status.NOPRIV
	}
	next := *former
	if err := change(&next); err != nil || next.isHost {
		return err
	}
	return s.commit(former, &next)
}

func (p *Process) mayMount() error {
	if !p.owner.Subject().Privileges.HasAny(security.SYSNAM) {
		return status.NOSYSNAM
	}
	return nil
}

// MountOptions says how [Process.Mount] is to mount a volume.
type MountOptions struct {
	Label string // What the label must be. If it is empty, any will do.
	// LogicalName, unless it is empty, is defined in Table until the volume is dismounted.
	LogicalName, Table string
	Foreign, ReadOnly  bool
}

// Mount makes a disk or tape available, which it may be already. It needs SYSNAM.
func (p *Process) Mount(device string, options MountOptions) error {
	if err := p.mayMount(); err != nil {
		return err
	}
	return p.changeVolume(device, func(v *volume) error {
		switch {
		case options.Label != "" && ascii.Upper(options.Label) != v.Label:
			return status.INCVOLLABEL.Because(status.HASLABEL.With(v.Device, v.Label))
		case v.isHost && (options.ReadOnly || options.Foreign):
			return status.HOSTDISK.With(v.Device)
		}
		var undefine []func()
		if options.LogicalName != "" {
			name := concealedName(options.LogicalName, v.Device)
			if options.Table != logical.SystemTable {
				name.Mode = security.Supervisor
			}
			undo, err := p.names.DefineOwned(options.Table, p.system.Following(name))
			if err != nil {
				return err
			}
			undefine = append(undefine, undo)
		}
		if !v.Mounted {
			v.findFolder()
			v.MountedAt = time.Now()
			p.system.bringOnline(v)
		}
		// A nightly job may mount a mounted volume for years, so only the latest names are remembered.
		const mostNames = 64
		if len(v.undefine) >= mostNames {
			v.undefine = slices.Concat(v.undefine[:1], v.undefine[2:])
		}
		v.Foreign, v.ReadOnly, v.undefine = options.Foreign, options.ReadOnly, slices.Concat(v.undefine, undefine)
		return nil
	})
}

// Dismount makes a disk or tape unavailable until it is mounted or the system
// starts again. Files that are open stay open. It needs SYSNAM.
func (p *Process) Dismount(device string) error {
	if err := p.mayMount(); err != nil {
		return err
	}
	return p.changeVolume(device, func(v *volume) error {
		switch {
		case v.isHost:
			return status.HOSTDISK.With(v.Device)
		case !v.Mounted:
			return status.DEVNOTMOUNT
		}
		v.takeOffline()
		return nil
	})
}

// LoadTape mounts the tape that a name lies on, as BACKUP does by itself. It does
// nothing for any other device, or if the process may not use the tape.
func (p *Process) LoadTape(name Name) {
	targets, err := p.expand(name)
	if err != nil || targets[0].offline != status.DEVNOTMOUNT {
		return
	}
	_ = p.changeVolume(targets[0].Device, func(v *volume) error { // Opening the file gives the reason.
		if v.IsTape() && !v.Mounted {
			v.MountedAt, v.Foreign = time.Now(), true
			p.system.bringOnline(v)
		}
		return nil
	})
}

// Initialize gives a tape another label, and erases nothing. It does the same for
// a disk that is dismounted, which needs SYSNAM.
func (p *Process) Initialize(device, label string) error {
	err := p.changeVolume(device, func(v *volume) error {
		switch {
		case v.Mounted && !v.IsTape():
			return status.DEVMOUNT
		case v.ReadOnly:
			return status.WLK
		case !v.IsTape() && p.mayMount() != nil:
			return p.mayMount()
		}
		v.Label = ascii.Upper(label)
		return p.system.volumeSet().checkLabel(v.VolumeDefinition)
	})
	if err != nil {
		return err
	}
	// Only once the label is stored do the names of the old one go.
	return p.changeVolume(device, func(v *volume) error {
		if v.IsTape() {
			v.takeOffline()
			p.system.bringOnline(v)
		}
		return nil
	})
}

// Allocate keeps a tape, or a disk that is dismounted, for the process's job until
// [Process.Deallocate] or the process's end.
func (p *Process) Allocate(device string) error {
	return p.changeVolume(device, func(v *volume) error {
		if v.Mounted && !v.IsTape() {
			return status.DEVMOUNT
		}
		if v.allocator == nil {
			v.allocator, v.Holder = p, p.owner
		}
		return nil
	})
}

// Deallocate undoes [Process.Allocate].
func (p *Process) Deallocate(device string) error {
	return p.changeVolume(device, func(v *volume) error {
		if v.allocator != p {
			return status.DEVNOTALLOC
		}
		v.allocator, v.Holder = nil, nil
		return nil
	})
}

// DeallocateAll gives up every device that the process has allocated.
func (p *Process) DeallocateAll() {
	s := p.system
	isHeld := func(v *volume) bool { return v.allocator == p }
	if !slices.ContainsFunc(s.volumeSet().site, isHeld) {
		return
	}
	s.volumes.mu.Lock()
	defer s.volumes.mu.Unlock()
	site := slices.Clone(s.volumeSet().site)
	for i, v := range site {
		if isHeld(v) {
			free := *v
			free.allocator, free.Holder = nil, nil
			site[i] = &free
		}
	}
	s.volumes.replace(site)
}
