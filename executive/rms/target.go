package rms

import (
	"slices"
	"strings"

	"dclsh/executive/logical"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/status"
)

// A Name is a file specification or host path, with what fills its gaps.
type Name struct {
	Spec string
	// Default gives the fields that Spec lacks, such as .COM or *.*;*.
	Default string
	// Related then gives all but the version. It is the previous item of a list.
	Related string
	// Source makes this the name of an output file. It gives name and type
	// after Default, and fills each * (version too) and [...], as in
	// COPY [.A...]*.TXT [.B...]*.OLD. [*] and [*...] take its whole directory.
	Source *Entry
}

// A target is a specification with no logical name left in it.
type target struct {
	spec.Parts
	explicit spec.Fields // What was given before any default.
	volume   *volume     // What the device stands for, if it is a disk.
	// offline is why the process cannot use the volume that the device stands for.
	offline status.Status

	shownNode string // The node as it was named, once it is known to be a folder or this system.
	node      string // Its Device, if it is a folder.

	concealed string // The logical name that is shown as the device.
	hidden    int    // How many levels of the root it stands for.
	list      string // The search list that this is a member of.

	hostPath bool // The file was named by a host path, and takes no default type.
	quoted   bool // The text was in quotes, so it may be meant as the host's name of a file.
	atTop    bool // The root is a host folder, which the default directory does not apply to.
	fallback bool // It counts only if the targets before it match nothing.

	channel  logical.Channel
	openedAs string // The logical name of the channel.
	forImage bool   // The channel is a standard stream with a user-mode definition.
}

// expand returns the targets that a name stands for, at least one.
func (p *Process) expand(name Name) ([]target, error) {
	x := expansion{Process: p, defaults: p.defaults.Load()}
	primaries, err := x.translate(name.Spec, reading{keepCase: x.defaults.extended})
	if err != nil {
		return nil, err
	}
	gaps := make([]target, 1)
	if name.Default != "" || name.Related != "" {
		if gaps, err = x.gapFillers(name); err != nil {
			return nil, err
		}
	}
	var targets []target
	bytes := 0
	for _, primary := range primaries {
		primary.explicit = primary.Given
		primary.quoted = primary.quoted && name.Related == "" && name.Source == nil
		for i := range gaps {
			if i > 0 && primary.Given.Has(spec.DeviceField) {
				break
			}
			had := len(targets)
			if targets, err = x.fill(targets, primary, &gaps[i], name.Source); err != nil {
				return nil, err
			}
			bytes += wordBytes(targets[had:])
			if bytes > maxExpansion {
				return nil, status.LNE
			}
		}
	}
	return targets, nil
}

// gapFillers merges the default and related specifications.
func (x *expansion) gapFillers(name Name) ([]target, error) {
	gaps, err := x.translate(name.Default, reading{})
	if err != nil || name.Related == "" {
		return gaps, err
	}
	related, err := x.translate(name.Related, reading{keepCase: x.defaults.extended})
	if err != nil {
		return nil, err
	}
	if gaps[0].Given.Has(spec.DeviceField) {
		related = related[:1]
	}
	if len(gaps)*len(related) > maxTranslations {
		return nil, status.LNE
	}
	var merged []target
	for _, gap := range gaps {
		for i := range related {
			t := gap
			t.inherit(&related[i], ^spec.VersionField)
			merged = append(merged, t)
		}
	}
	return merged, nil
}

// fill appends the targets that result from giving t its defaults. A host path
// with no type is tried with the default one too, and a quoted name without.
// A device, such as /dev/stdout, is not.
func (x *expansion) fill(targets []target, t target, gaps *target, source *Entry) ([]target, error) {
	t.inherit(gaps, spec.AllFields)
	if source != nil {
		t.follow(source, x.defaults.extended)
	}
	targets, err := x.complete(targets, t)
	switch {
	case err != nil, len(t.Name) == 0, len(gaps.Type) == 0, !targets[len(targets)-1].onDisk():
		return targets, err
	case t.hostPath && len(t.Type) == 0:
		t.Type = gaps.Type
	case t.quoted && t.explicit&^spec.VersionField == spec.NameField && t.Wild()&^spec.VersionField == 0:
		t.Type = nil
	default:
		return targets, nil
	}
	t.fallback = true
	return x.complete(targets, t)
}

// inherit takes the wanted fields that t lacks. A device that holds no files
// is not passed on, so that SYS$INPUT may come first in a list.
func (t *target) inherit(from *target, wanted spec.Fields) {
	if t.Given.Has(spec.DeviceField) {
		wanted &^= spec.NodeField
	} else if from.Given.Has(spec.DeviceField) && !from.holdsNoFiles() && from.descriptor() < 0 {
		t.takeDevice(from)
	}
	t.Take(&from.Parts, wanted)
}

func (t *target) takeDevice(from *target) {
	t.Given |= spec.DeviceField
	t.Device, t.volume, t.offline = from.Device, from.volume, from.offline
	t.concealed, t.hidden, t.atTop = from.concealed, from.hidden, from.atTop
	t.Root = slices.Concat(from.Root, t.Root)
	if t.list == "" {
		t.list = from.list
	}
}

// follow fills the gaps and wildcards of an output name from an input file.
// The host's spelling is kept when the whole name is, so that a copy of a
// Makefile is one too.
func (t *target) follow(source *Entry, keepCase bool) {
	if !source.OnDisk() {
		return
	}
	takeName := !t.Given.Has(spec.NameField) || t.Name.IsStar()
	takeType := !t.Given.Has(spec.TypeField) || t.Type.IsStar()
	name, fileType := source.words()
	if !keepCase && !(takeName && takeType) {
		name, fileType = name.Uncase(), fileType.Uncase()
	}
	if takeName {
		t.Name = name
	}
	if takeType {
		t.Type = fileType
	}
	t.Given |= spec.NameField | spec.TypeField
	if t.Version.All() {
		t.Version = spec.Exactly(source.Version())
	}
	switch at := spec.FirstWild(t.Directory); {
	case at == len(t.Directory):
	case at == 0 && !t.Relative && t.Directory[0].IsStar():
		t.Directory = source.place.directory()
	default:
		t.Directory = slices.Concat(t.Directory[:at], spec.HostWords(source.place.below))
	}
}

// complete appends t with the process's default device and directory.
func (x *expansion) complete(targets []target, t target) ([]target, error) {
	if t.Given.Has(spec.NodeField) && !x.reachNode(&t) {
		return append(targets, t), nil
	}
	host := x.system.volumeSet().host
	disks := []target{{}}
	var err error
	switch {
	case t.Given.Has(spec.DeviceField):
	case t.shownNode != "":
		disks, err = x.translate(loginName+":", reading{})
	case x.isOnPlainDisk(host):
		disks[0].onVolume(host)
	default:
		disks, err = x.translate(defaultDevice+":", reading{})
	}
	if err != nil {
		return nil, err
	}
	for i := range disks {
		member, base := t, x.defaults.directory
		if disk := &disks[i]; disk.Given != 0 {
			member.takeDevice(disk)
			if member.Device == "" {
				member.onVolume(host)
			}
			if disk.Given.Has(spec.DirectoryField) && !disk.Relative {
				base = nil
			}
			if base, err = spec.Descend(base, disk.Directory); err != nil {
				return nil, err
			}
		}
		isAbsolute := t.Given.Has(spec.DirectoryField) && !t.Relative
		if t.atTop || isAbsolute {
			base = nil
		}
		if member.Directory, err = spec.Descend(base, t.Directory); err != nil {
			return nil, err
		}
		if member.volume != nil && member.volume.isTape {
			member.Root, member.Directory, member.hidden = nil, nil, 0
		}
		member.Relative = false
		targets = append(targets, member)
		if len(targets) > maxTranslations {
			return nil, status.LNE
		}
	}
	return targets, nil
}

// isOnPlainDisk reports whether SYS$DISK has its usual meaning, which is quicker
// to check than to translate.
func (x *expansion) isOnPlainDisk(host *volume) bool {
	n := x.lookup(defaultDevice, reading{})
	isUsual := n != nil && n.Channel == 0 && len(n.Values) == 1 && n.Values[0] == logical.Value{Text: host.Device}
	return isUsual && x.lookup(host.name, reading{}) == nil
}

// levelsOnVolume returns the way from the top of the disk to the directory.
func (t *target) levelsOnVolume() []spec.Word {
	if len(t.Root) == 0 {
		return t.Directory
	}
	return slices.Concat(t.Root, t.Directory)
}

// levels returns the way from the host's root folder to the directory.
func (t *target) levels() []spec.Word {
	if t.volume == nil || len(t.volume.folder) == 0 {
		return t.levelsOnVolume()
	}
	return slices.Concat(t.volume.folder, t.Root, t.Directory)
}

// onVolume makes a volume the target's device.
func (t *target) onVolume(v *volume) {
	t.Given |= spec.DeviceField
	t.Device, t.volume, t.offline = v.name, v, 0
}

// physical returns the device's name with no underscore.
func (t *target) physical() string { return strings.TrimLeft(t.Device, "_") }

func (t *target) namesDisk() bool { return t.volume != nil && t.channel == 0 && t.Node == "" }

// onDisk reports whether t is to be looked for in a folder.
func (t *target) onDisk() bool { return t.namesDisk() && !t.isNull() && t.descriptor() < 0 }

func (t *target) isNull() bool {
	if t.channel != 0 {
		return false
	}
	name := t.physical()
	return name == "NL" || name == "NL0" || name == "NLA0" || t.specialPath() == "/dev/null"
}

func (t *target) holdsNoFiles() bool { return t.channel != 0 || t.isNull() }
