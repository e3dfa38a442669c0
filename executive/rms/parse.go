package rms

import (
	"slices"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/status"
)

// MaxVersion is the highest version number.
const MaxVersion = spec.MaxVersion

// Fields is a set of the fields of a specification.
type Fields uint8

// The fields.
const (
	NodeField      = Fields(spec.NodeField)
	DeviceField    = Fields(spec.DeviceField)
	DirectoryField = Fields(spec.DirectoryField)
	NameField      = Fields(spec.NameField)
	TypeField      = Fields(spec.TypeField)
	VersionField   = Fields(spec.VersionField)
)

// A Spec is a file specification in fields, each with its punctuation.
type Spec struct{ Node, Device, Directory, Name, Type, Version string }

// String joins the fields.
func (s Spec) String() string { return s.Node + s.Device + s.Directory + s.Name + s.Type + s.Version }

// Parsed is a name with its logical names translated and its defaults applied.
type Parsed struct {
	Spec
	Given      Fields // What Name.Spec and its translations supplied.
	Wild       Fields // What holds a wildcard.
	SearchList bool
	OnDisk     bool // False for the null device, a terminal, a mailbox or an open channel.
}

// ParseOptions changes what [Process.Parse] does.
type ParseOptions struct {
	NoConceal bool // Show the device and root behind a concealed name.
	MustExist bool // Fail with DEV or DNF if the device or directory is missing.
	FileOnly  bool // Leave out node, device and directory, which may take host calls to spell.
}

// Parse expands a name, with the first member of any search list.
func (p *Process) Parse(name Name, options ParseOptions) (Parsed, error) {
	targets, err := p.expand(name)
	if err != nil {
		return Parsed{}, err
	}
	t := &targets[0]
	if options.MustExist && t.Node == "" {
		if t, err = p.firstReachable(targets); err != nil {
			return Parsed{}, err
		}
	}
	parsed := Parsed{Given: Fields(t.explicit), Wild: Fields(t.Wild()), SearchList: t.list != "", OnDisk: t.onDisk()}
	if !options.FileOnly {
		parsed.Spec = p.showPlace(t, options.NoConceal)
	}
	parsed.Name, parsed.Type, parsed.Version = p.showFile(t)
	return parsed, nil
}

// firstReachable returns the first target whose device and directory exist.
func (p *Process) firstReachable(targets []target) (t *target, err error) {
	for i := range targets {
		t = &targets[i]
		switch {
		case !t.onDisk():
			err = p.checkDevice(t)
		case spec.AnyWild(t.Directory):
			err = nil
		default:
			_, err = p.locate(t.levels())
		}
		if err == nil {
			return t, nil
		}
	}
	return nil, err
}

// Expand returns the name as messages show it, such as DKA0:[A]X.DAT; or, if
// it does not parse, as it was given.
func (p *Process) Expand(name Name) string {
	parsed, err := p.Parse(name, ParseOptions{})
	if err != nil {
		return name.Spec
	}
	return parsed.String()
}

// show spells out a target.
func (p *Process) show(t *target) Spec {
	shown := p.showPlace(t, false)
	shown.Name, shown.Type, shown.Version = p.showFile(t)
	return shown
}

// showFile spells out the name, type and version.
func (p *Process) showFile(t *target) (nameText, typeText, versionText string) {
	name, fileType, keepCase := t.Name, t.Type, p.Extended()
	mayBeHidden := (name.HasCapitals() || fileType.HasCapitals()) && t.onDisk()
	if mayBeHidden && p.isHiddenIn(t.levels(), spec.JoinName(name, fileType), folder.File) {
		name, fileType = name.Pin(), fileType.Pin()
	}
	return name.Show(keepCase), "." + fileType.Show(keepCase), ";" + t.Version.Text
}

// showPlace spells out the node, device and directory.
func (p *Process) showPlace(t *target, noConceal bool) Spec {
	shown, hidden, keepCase := Spec{Node: t.Node + t.shownNode}, 0, p.Extended()
	if t.concealed != "" && !noConceal {
		shown.Device, hidden = t.concealed+":", t.hidden
	} else if t.Device != "" {
		shown.Device = p.deviceName(t) + ":"
	}
	switch {
	case t.Node != "" && t.Relative:
		shown.Directory = spec.ShowRelative(t.Directory, keepCase)
		return shown
	case t.Node != "" && !t.Given.Has(spec.DirectoryField):
		return shown
	case t.Node == "" && !t.Given.Has(spec.DirectoryField) && t.holdsNoFiles():
		shown.Directory = "[]"
		return shown
	}
	levels := t.levelsOnVolume()
	if t.onDisk() {
		top := len(t.volume.folder)
		levels = p.pinHidden(t.levels(), top+hidden)[top:]
	}
	if len(t.Root) > hidden {
		shown.Directory = spec.ShowRoot(levels[hidden:len(t.Root)], keepCase)
	}
	shown.Directory += spec.ShowDirectory(levels[len(t.Root):], keepCase)
	return shown
}

// deviceName returns the device as it was named, unless the site has taken that
// name from the host's disk since.
func (p *Process) deviceName(t *target) string {
	if t.volume != nil && t.volume.isHost && p.system.volumes.hostRenamed.Load() {
		return spec.HostDevice
	}
	return t.Device
}

// pinHidden pins the capitals of each level, after the first few, that would
// otherwise be taken for another folder.
func (p *Process) pinHidden(levels []spec.Word, from int) []spec.Word {
	for i := from; i < len(levels); i++ {
		if levels[i].HasCapitals() && p.isHiddenIn(levels[:i], levels[i], folder.Subfolder) {
			levels = slices.Clone(levels)
			levels[i] = levels[i].Pin()
		}
	}
	return levels
}

// isHiddenIn reports whether a directory has both w and a name that differs
// only by case and comes after it.
func (p *Process) isHiddenIn(directory []spec.Word, w spec.Word, k folder.Kind) (hidden bool) {
	if spec.AnyWild(directory) || w.IsWild() {
		return false
	}
	host := w.Spelling()
	_ = p.inFolder(directory, func(path string) error {
		return p.readFolder(path, func(l *folder.Locked) error {
			hidden = l.Hides(host, k) && l.Family(host) != nil
			return nil
		})
	})
	return hidden
}

// checkDevice reports whether a target that is not on the disk can be opened.
func (p *Process) checkDevice(t *target) error {
	switch {
	case t.Node != "":
		return status.ACC.With().Because(status.NOSUCHNODE)
	case t.channel != 0, t.isNull(), t.descriptor() >= 0, p.isOwnTerminal(t), p.owner.HasDevice(t.physical()):
		return nil
	}
	return p.notOnDisk(t)
}

// notOnDisk returns why a target has no directories.
func (p *Process) notOnDisk(t *target) error {
	if t.offline != 0 {
		return status.DNR.With().Because(t.offline)
	}
	return status.DEV
}
