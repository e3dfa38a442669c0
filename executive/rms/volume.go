package rms

import (
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"dclsh/executive/logical"
	"dclsh/executive/rms/internal/spec"
)

// Disk is the device that stands for the host's root folder, until a site makes a
// disk of that name. [System.HostDisk] gives the name that is in force.
const Disk = spec.UsualHostDevice + ":"

// Volume is the logical name that the host's root folder has by its label.
const Volume = "DISK$" + hostLabel

const hostLabel = "HOST"

// A VolumeDefinition makes a host folder a disk, a tape or a node.
type VolumeDefinition struct {
	// Device is such as DKA100:, or for a node such as NODE::. A node's folder
	// holds one for each of its disks.
	Device string
	Folder string // An absolute host path.
	Label  string
	Shared bool // Confined processes may use it.
}

// IsNode reports whether the definition is that of a node.
func (d VolumeDefinition) IsNode() bool { return strings.HasSuffix(d.Device, "::") }

// IsTape reports whether the definition is that of a tape.
func (d VolumeDefinition) IsTape() bool {
	return !d.IsNode() && strings.HasPrefix(unitOf(d.Device), "M")
}

// LogicalName returns the name that the volume has by its label while it is mounted.
func (d VolumeDefinition) LogicalName() string {
	if d.IsTape() {
		return "TAPE$" + d.Label
	}
	return "DISK$" + d.Label
}

// VolumeInfo describes a disk, a tape or a node at one moment.
type VolumeInfo struct {
	VolumeDefinition
	Mounted   bool
	MountedAt time.Time // Zero if it has been mounted since the system started.
	Foreign   bool
	ReadOnly  bool
	Holder    Owner // The process that has allocated it, or nil.
}

// A volume is a host folder that serves as a device. It is replaced and never changed.
type volume struct {
	VolumeInfo
	name      string      // Of the device, with no underscore or colon.
	path      string      // Of the folder, with no link in it.
	folder    []spec.Word // The levels of path.
	isHost    bool
	isTape    bool
	allocator *Process
	undefine  []func() // Each deletes a logical name that mounting defined.
}

// A volumeSet is the volumes at one moment. It is replaced and never changed.
type volumeSet struct {
	host *volume   // The host's root folder, on which host paths lie.
	site []*volume // In order of name.
	// physicalHost is the host's device with an underscore, which every CALL needs.
	physicalHost string
}

// A volumeTable knows which devices are host folders.
type volumeTable struct {
	current atomic.Pointer[volumeSet]
	// hostRenamed is set while the site has a disk with the host's usual name.
	hostRenamed atomic.Bool
	mu          sync.Mutex // Makes each change one step.
}

func newVolumeSet(site []*volume) *volumeSet {
	slices.SortFunc(site, func(a, b *volume) int { return strings.Compare(a.Device, b.Device) })
	set, name := &volumeSet{site: site}, spec.UsualHostDevice
	if set.named(Disk) != nil {
		name = spec.HostDevice
	}
	definition := VolumeDefinition{Device: name + ":", Folder: "/", Label: hostLabel}
	set.host = &volume{VolumeInfo: VolumeInfo{VolumeDefinition: definition, Mounted: true}, name: name, isHost: true}
	set.physicalHost = "_" + set.host.Device
	return set
}

func (t *volumeTable) replace(site []*volume) {
	set := newVolumeSet(site)
	t.current.Store(set)
	t.hostRenamed.Store(set.host.name == spec.HostDevice)
}

func (s *System) volumeSet() *volumeSet { return s.volumes.current.Load() }

// named returns the site's volume whose Device is exactly this, or nil.
func (set *volumeSet) named(device string) *volume {
	at, found := slices.BinarySearchFunc(set.site, device, func(v *volume, device string) int {
		return strings.Compare(v.Device, device)
	})
	if !found {
		return nil
	}
	return set.site[at]
}

// unitOf returns a device's name without its node or allocation class.
func unitOf(device string) string { return device[strings.LastIndexByte(device, '$')+1:] }

// resolve returns the volume that a device's name stands for, or nil. The name
// may start with an underscore, and may have or lack a node or an allocation class.
func (s *System) resolve(device string) *volume {
	set, name := s.volumeSet(), strings.TrimLeft(device, "_")
	if name == "" {
		return nil
	}
	if v := set.named(name + ":"); v != nil {
		return v
	}
	unit := unitOf(name)
	if unit == spec.HostDevice || unit == set.host.name {
		return set.host
	}
	if v := set.named(unit + ":"); v != nil {
		return v
	}
	if strings.TrimPrefix(name, s.config.Node+"$") != unit {
		return nil
	}
	return set.onlyWithUnit(unit)
}

// onlyWithUnit returns the one volume whose name is unit after a prefix, or nil.
func (set *volumeSet) onlyWithUnit(unit string) (only *volume) {
	for _, v := range set.site {
		switch {
		case v.IsNode() || unitOf(v.name) != unit:
		case only != nil:
			return nil
		default:
			only = v
		}
	}
	return only
}

// Volumes describes the host's disk, and then the site's disks, tapes and nodes.
func (s *System) Volumes() []VolumeInfo {
	set := s.volumeSet()
	all := []VolumeInfo{set.host.VolumeInfo}
	for _, v := range set.site {
		all = append(all, v.VolumeInfo)
	}
	return all
}

// FindVolume describes the disk or tape that has a physical name, in any of its spellings.
func (s *System) FindVolume(device string) (VolumeInfo, bool) {
	if v := s.resolve(strings.TrimSuffix(device, ":")); v != nil {
		return v.VolumeInfo, true
	}
	return VolumeInfo{}, false
}

// HostDisk returns the name under which the host's root folder is shown: DKA0:,
// or HOST0: while the site has a disk of that name.
func (s *System) HostDisk() string { return s.volumeSet().host.Device }

// System returns the file system that the process uses.
func (p *Process) System() *System { return p.system }

// Lasting returns a specification that means what text does now, even after the
// site has made a disk DKA0:. Whatever is stored should be in this form.
func (s *System) Lasting(text string) string {
	device, rest, found := strings.Cut(strings.TrimPrefix(text, s.config.Node+"::"), ":")
	if v := s.resolve(strings.ToUpper(device)); found && v != nil && v.isHost && spec.LeadingName(device) == device {
		return spec.HostDevice + ":" + rest
	}
	return text
}

// Shown undoes [System.Lasting].
func (s *System) Shown(text string) string {
	if rest, onHost := strings.CutPrefix(text, spec.HostDevice+":"); onHost {
		return s.HostDisk() + rest
	}
	return text
}

// Following returns n, which has one value. If that lies on the host's disk, it
// changes whenever [System.HostDisk] does.
func (s *System) Following(n logical.Name) logical.Name {
	rest, onHost := strings.CutPrefix(s.Lasting(n.Text()), spec.HostDevice+":")
	if !onHost {
		return n
	}
	n.Values = []logical.Value{{Text: Disk + rest, Attributes: n.Values[0].Attributes}}
	return n.Unless(&s.volumes.hostRenamed, spec.HostDevice+":"+rest)
}

// A VolumeName says which disk a file is on.
type VolumeName struct {
	Device string // Such as DKA0:
	Label  string
}

// Volume returns the disk that the entry was found on, or the zero value for a device.
func (e *Entry) Volume() VolumeName {
	if !e.OnDisk() {
		return VolumeName{}
	}
	v := e.place.target.volume
	if v.isHost {
		v = e.place.process.system.volumeSet().host
	}
	return VolumeName{Device: v.name + ":", Label: v.Label}
}

// OnVolume returns the entry's directory, name, type and version, from the top of its disk.
func (e *Entry) OnVolume() string {
	t, shown := target{}, e.Spec()
	t.onVolume(e.place.target.volume)
	t.Directory = spec.HostWords(e.place.path)[len(t.volume.folder):]
	return e.place.process.showPlace(&t, false).Directory + shown.Name + shown.Type + shown.Version
}

// An OpenFile is a file that a process has open.
type OpenFile struct {
	Owner Owner
	Entry *Entry
}

// OpenFiles returns the files that were opened by the name of a disk or tape.
func (s *System) OpenFiles(device string) (open []OpenFile) {
	var files []*File
	s.locks.mu.Lock()
	for _, sharers := range s.locks.open {
		files = append(files, sharers...)
	}
	s.locks.mu.Unlock()
	for _, f := range files {
		if e := f.Entry(); e != nil && e.place.target.node == "" && e.Volume().Device == device {
			open = append(open, OpenFile{f.process.owner, e})
		}
	}
	return open
}
