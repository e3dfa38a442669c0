package rms

import (
	"slices"
	"strings"

	"dclsh/executive/internal/ascii"
	"dclsh/executive/logical"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// defaultDevice is the logical name that holds the device of the default
// directory. The directory itself is kept by the process.
const defaultDevice = "SYS$DISK"

// Default returns the default device and directory, such as DKA0:[HOME.ANN].
func (p *Process) Default() string {
	disk := p.names.Lookup(defaultDevice)
	name := disk.Text()
	isList := disk != nil && len(disk.Values) > 1
	if isList || spec.LeadingName(name)+":" != name {
		name = defaultDevice + ":"
	}
	levels := p.defaults.Load().directory
	if targets, err := p.expand(Name{}); err == nil && targets[0].onDisk() {
		top := slices.Concat(targets[0].volume.folder, targets[0].Root)
		levels = p.pinHidden(slices.Concat(top, levels), len(top))[len(top):]
	}
	return name + spec.ShowDirectory(levels, p.Extended())
}

// A DefaultMember is one of the directories that the default stands for.
type DefaultMember struct {
	Directory string // With its device.
	Exists    bool
}

// DefaultMembers returns the default directory, or each member if its device
// is a search list.
func (p *Process) DefaultMembers() []DefaultMember {
	targets, _ := p.expand(Name{})
	members := make([]DefaultMember, len(targets))
	for i := range targets {
		shown := p.showPlace(&targets[i], false)
		_, err := p.firstReachable(targets[i : i+1])
		members[i] = DefaultMember{shown.Node + shown.Device + shown.Directory, err == nil}
	}
	return members
}

// SetDefault changes the default directory to a specification or a host path.
// As on OpenVMS, the directory need not exist.
func (p *Process) SetDefault(text string) error {
	bare, quoted := spec.Unquote(text)
	isFolderName := quoted && !strings.ContainsAny(bare, ":[<") && p.names.Lookup(bare) == nil
	if isHostPath(bare, quoted) || isFolderName {
		text = `"` + strings.ReplaceAll(bare, `"`, `""`) + `/"`
	}
	x := expansion{Process: p, defaults: p.defaults.Load()}
	disk, levels, err := x.newDefault(text)
	if err != nil {
		return err
	}
	if disk != "" && disk != defaultDevice {
		n := logical.NewName(defaultDevice, security.Supervisor, disk+":")
		if disk != spec.HostDevice || p.system.volumes.hostRenamed.Load() {
			n = p.system.Following(n)
		}
		if _, err := p.names.Define(logical.ProcessTable, n); err != nil {
			return err
		}
	}
	p.changeDefaults(func(d *defaults) { d.directory = levels })
	return nil
}

// newDefault returns the device and directory that text asks for. The device
// is empty if it stays as it is.
func (x *expansion) newDefault(text string) (disk string, levels []spec.Word, err error) {
	name := spec.LeadingName(text)
	if rest, ok := strings.CutPrefix(text[len(name):], ":"); ok && rest != "" && x.listsDirectories(name) {
		// This is how such a default is shown, so procedures restore it this way.
		f, err := spec.Parse(rest, x.defaults.extended, false)
		if err != nil || f.Relative || spec.AnyWild(f.Directory) {
			return "", nil, status.DIRECT
		}
		return ascii.Upper(name), f.Directory, nil
	}
	targets, err := x.translate(text, reading{keepCase: x.defaults.extended})
	if err != nil {
		return "", nil, status.DIRECT
	}
	t := targets[0]
	if t.hostPath && t.Given.Has(spec.NameField) {
		t.Directory = append(slices.Clip(t.Directory), spec.JoinName(t.Name, t.Type))
	}
	switch {
	case t.Node != "" && !x.system.isOwnNode(t.Node):
		return "", nil, status.DIRECT
	case !t.Given.Has(spec.DeviceField|spec.DirectoryField) || spec.AnyWild(t.Directory):
		return "", nil, status.DIRECT
	case x.listsDirectories(t.list):
		return t.list, x.defaults.directory, nil
	}
	if targets, err = x.complete(nil, t); err != nil {
		return "", nil, err
	}
	whole, leavesList := &targets[0], x.listsDirectories(defaultDevice)
	switch {
	case !leavesList && !t.Given.Has(spec.DeviceField):
		return "", slices.Concat(t.Root, whole.Directory), nil
	case !leavesList && strings.EqualFold(name, defaultDevice):
		return "", whole.Directory, nil
	case t.list != "" && t.Given.Has(spec.DeviceField):
		return t.list, whole.Directory, nil
	case whole.concealed != "":
		return whole.concealed, whole.levelsOnVolume()[whole.hidden:], nil
	}
	return whole.Device, whole.levelsOnVolume(), nil
}

// listsDirectories reports whether a name is a search list of directories, where
// one of devices would leave the directory to the process.
func (x *expansion) listsDirectories(name string) bool {
	if name == "" {
		return false
	}
	members, _ := x.translate(name+":", reading{})
	hasDirectory := func(t target) bool { return t.Given.Has(spec.DirectoryField) }
	return len(members) > 1 && slices.ContainsFunc(members, hasDirectory)
}

// Folder returns the host path of the default directory.
func (p *Process) Folder() (string, error) {
	targets, err := p.expand(Name{})
	if err != nil {
		return "", err
	}
	t, err := p.firstReachable(targets)
	if err != nil {
		return "", err
	}
	if !t.onDisk() {
		return "", p.notOnDisk(t)
	}
	return p.locate(t.levels())
}
