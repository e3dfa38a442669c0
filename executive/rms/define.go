package rms

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"dclsh/executive/internal/ascii"
	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// maxVolumes is how many disks, tapes and nodes a site may define.
const maxVolumes = 1024

// newVolume returns a volume that is not mounted.
func newVolume(d VolumeDefinition) *volume {
	v := &volume{name: strings.TrimRight(d.Device, ":"), isTape: d.IsTape()}
	v.VolumeDefinition = d
	v.findFolder()
	return v
}

// findFolder follows any links in the volume's path. One that is missing for now
// is taken as it is.
func (v *volume) findFolder() {
	v.path = realPath(v.Folder)
	v.folder = spec.HostWords(v.path)
}

func realPath(path string) string {
	if real, err := filepath.EvalSymlinks(path); err == nil {
		return real
	}
	return filepath.Clean(path)
}

// loadVolumes mounts what the site has defined.
func (s *System) loadVolumes() {
	var site []*volume
	for _, d := range s.config.Volumes {
		v := newVolume(d)
		s.bringOnline(v)
		site = append(site, v)
	}
	s.volumes.replace(site)
}

// commit puts next in the place of former, either of which may be nil. It stores
// the definitions first, if they change. The caller holds the table's lock.
func (s *System) commit(former, next *volume) error {
	site := slices.DeleteFunc(slices.Clone(s.volumeSet().site), func(v *volume) bool { return v == former })
	if next != nil {
		site = append(site, next)
	}
	redefined := former == nil || next == nil || former.VolumeDefinition != next.VolumeDefinition
	if redefined && s.config.SaveVolumes != nil {
		definitions := make([]VolumeDefinition, len(site))
		for i, v := range site {
			definitions[i] = v.VolumeDefinition
		}
		if err := s.config.SaveVolumes(definitions); err != nil {
			return err
		}
	}
	s.volumes.replace(site)
	return nil
}

func (p *Process) mayDefineVolumes() error {
	switch {
	case !p.owner.Subject().Privileges.HasAny(security.CMKRNL):
		return status.NOCMKRNL
	case !p.owner.HostAccess():
		return status.NODEFINE
	}
	return nil
}

// definedName returns the Device of a definition, for a name as a user gives it.
func (s *System) definedName(text string) (string, error) {
	name := strings.TrimLeft(ascii.Upper(text), "_")
	if node, isNode := strings.CutSuffix(name, "::"); isNode {
		if !spec.IsNodeName(node) || node == s.config.Node {
			return "", status.NODENAME.With(node)
		}
		return name, nil
	}
	name = strings.TrimPrefix(strings.TrimSuffix(name, ":"), s.config.Node+"$")
	if !spec.IsDeviceName(name) || isSystemDevice(name) {
		return "", status.DEVNAME.With(name)
	}
	return name + ":", nil
}

// isSystemDevice reports whether a name is of the kind that the system gives its
// mailboxes, pipes, terminals and null device.
func isSystemDevice(name string) bool {
	return slices.ContainsFunc([]string{"MB", "MP", "FT", "NL"}, func(code string) bool {
		return strings.HasPrefix(unitOf(name), code)
	})
}

// CreateVolume makes a folder that exists a disk, a tape or a node, mounted, from
// boot to boot. The label defaults to the device's name. It needs CMKRNL and host access.
func (p *Process) CreateVolume(d VolumeDefinition) (err error) {
	s := p.system
	if err := p.mayDefineVolumes(); err != nil {
		return err
	}
	if d.Device, err = s.definedName(d.Device); err != nil {
		return err
	}
	if err := s.checkVolumeFolder(d); err != nil {
		return err
	}
	s.volumes.mu.Lock()
	defer s.volumes.mu.Unlock()
	set := s.volumeSet()
	if existing := set.named(d.Device); existing != nil {
		return status.DEVEXISTS.With(d.Device, existing.Folder)
	}
	if len(set.site) >= maxVolumes {
		return status.LIMIT.With("the number of disks, tapes and nodes", maxVolumes)
	}
	if !d.IsNode() {
		d.Label = cmp.Or(ascii.Upper(d.Label), defaultLabel(d.Device))
		if err := set.checkLabel(d); err != nil {
			return err
		}
	}
	v := newVolume(d)
	s.bringOnline(v)
	if err := s.commit(nil, v); err != nil {
		v.takeOffline()
		return err
	}
	return nil
}

// defaultLabel returns as much of the end of a device's name as a label can hold.
func defaultLabel(device string) string {
	label := strings.Trim(device, "$:")
	for !spec.IsLabel(label) {
		label = label[1:]
	}
	return label
}

func (s *System) checkVolumeFolder(d VolumeDefinition) error {
	st, err := folder.StateAt(d.Folder)
	if err != nil || st.Kind() != folder.Subfolder || !filepath.IsAbs(d.Folder) {
		return status.NOTFOLDER.With(d.Folder)
	}
	if !d.Shared {
		return nil
	}
	for path := realPath(d.Folder); path != "/"; path = filepath.Dir(path) {
		if st, err := folder.StateAt(path); err == nil && slices.Contains(s.private(), st.ID()) {
			return status.NOSHARE.With(d.Folder)
		}
	}
	return nil
}

// checkLabel reports whether a definition's label is well formed and, for a disk, its own.
func (set *volumeSet) checkLabel(d VolumeDefinition) error {
	if !spec.IsLabel(d.Label) {
		return status.LABELNAME.With(d.Label)
	}
	for _, v := range append(slices.Clip(set.site), set.host) {
		if v.Device != d.Device && !d.IsTape() && v.LogicalName() == d.LogicalName() {
			return status.LABELINUSE.With(d.Label, v.Device)
		}
	}
	return nil
}

// DeleteVolume forgets a disk, a tape or a node, and touches no file. It needs
// CMKRNL and host access.
func (p *Process) DeleteVolume(device string) error {
	s := p.system
	if err := p.mayDefineVolumes(); err != nil {
		return err
	}
	s.volumes.mu.Lock()
	defer s.volumes.mu.Unlock()
	name := ascii.Upper(device)
	v := s.volumeSet().named(name)
	if !strings.HasSuffix(name, "::") {
		v = s.resolve(strings.TrimSuffix(name, ":"))
	}
	switch {
	case v == nil && strings.HasSuffix(name, "::"):
		return status.NOSUCHNODE
	case v == nil:
		return status.NOSUCHDEV
	case v.isHost:
		return status.HOSTDISK.With(v.Device)
	}
	if err := s.commit(v, nil); err != nil {
		return err
	}
	former := *v
	former.takeOffline()
	return nil
}
