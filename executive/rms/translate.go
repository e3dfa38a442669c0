package rms

import (
	"slices"
	"strings"

	"dclsh/executive/logical"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// maxTranslations bounds the work for one name, since each member of a search
// list may be a list in turn.
const maxTranslations = 4096

// maxExpansion bounds the bytes that the members take between them.
const maxExpansion = 4 << 20

// An expansion is the work of turning one name into targets.
type expansion struct {
	*Process
	defaults     *defaults
	depth, steps int
}

// A reading says how the text of a specification is to be taken.
type reading struct {
	keepCase bool
	terminal bool // It is not to be translated.
	asFolder bool // More fields follow, so it must name a device or directory.
	// likelyFolder takes a host path for a folder if the process may not look.
	likelyFolder bool
}

// of returns how a value is to be read. A confined process cannot see whether a host
// path is a folder, so one that is concealed is taken to be, as a disk's is.
func (how reading) of(value logical.Value, owner Owner) reading {
	if value.Attributes.Has(logical.Concealed) && strings.Contains(value.Text, "/") && !owner.HostAccess() {
		how.likelyFolder = true
	}
	return how
}

// translate splits text into fields and replaces its logical name. A search
// list gives several targets.
func (x *expansion) translate(text string, how reading) ([]target, error) {
	x.depth++
	defer func() { x.depth-- }()
	x.steps++
	if x.depth > logical.MaxDepth+2 || x.steps > maxTranslations {
		return nil, status.LNE
	}
	if len(text) > spec.MaxLength {
		return nil, status.SYN
	}
	node, text := spec.CutNode(spec.TrimBlanks(text))
	if node != "" {
		node = x.translateNode(node, how)
	}
	if x.system.isOwnNode(node) {
		return x.translateOnOwnNode(node, text, how)
	}
	text, quoted := spec.Unquote(text)
	if node == "" && isHostPath(text, quoted) {
		t, err := x.parseHostPath(text, how)
		return []target{t}, err
	}
	isBare := text != "" && spec.LeadingName(text) == text
	if isBare && node == "" {
		if n := x.lookup(text, how); n != nil {
			return x.substitute(n, spec.Parts{}, how)
		}
	}
	if isBare && how.asFolder {
		text += ":"
	}
	f, err := spec.Parse(text, how.keepCase, quoted)
	if err != nil {
		return nil, err
	}
	if node != "" && node != localNode {
		f.Node, f.Given = node, f.Given|spec.NodeField
		return []target{{Parts: f, quoted: quoted}}, nil
	}
	if n := x.lookup(f.Device, how); n != nil {
		return x.substitute(n, withoutDevice(f), how)
	}
	t := target{Parts: f, volume: x.system.resolve(f.Device), quoted: quoted}
	if t.volume == nil {
		return x.onMappedDisk(t, how), nil
	}
	t.offline = x.unavailable(t.volume)
	if t.offline != 0 {
		t.volume = nil
	}
	return []target{t}, nil
}

func withoutDevice(f spec.Parts) spec.Parts {
	f.Device, f.Given = "", f.Given&^spec.DeviceField
	return f
}

// onMappedDisk returns the targets for a physical device that is no volume. A logical
// name that maps such a disk to a folder stands in for the disk itself, and so holds
// even after an underscore or in a terminal value.
func (x *expansion) onMappedDisk(t target, how reading) []target {
	name := t.physical()
	if !spec.IsDeviceName(name) || isSystemDevice(name) {
		return []target{t}
	}
	how.terminal = false
	if n := x.lookup(name, how); n != nil {
		mapped, err := x.substitute(n, withoutDevice(t.Parts), how)
		if err == nil && mapped[0].volume != nil {
			return mapped
		}
	}
	return []target{t}
}

func (x *expansion) lookup(name string, how reading) *logical.Name {
	if name == "" || name[0] == '_' || how.terminal {
		return nil
	}
	n, _, _ := x.names.Translate(logical.Query{Name: name, CaseBlind: true})
	return n
}

// substitute joins each value of n to the fields that followed it.
func (x *expansion) substitute(n *logical.Name, outer spec.Parts, how reading) ([]target, error) {
	which, isStandard := StandardNamed(n.Name)
	forImage := isStandard && n.Mode == security.User
	if n.Channel != 0 || forImage {
		t := target{Parts: outer, channel: n.Channel, openedAs: n.Name}
		t.Given, t.Device = t.Given|spec.DeviceField, strings.TrimSuffix(n.Text(), ":")
		if n.Channel == 0 {
			t.channel, t.forImage, t.Device = which.channel(), true, n.Name
		}
		return []target{t}, nil
	}
	var targets []target
	how.asFolder = how.asFolder || outer.Given.Has(spec.DirectoryField|spec.NameField)
	for _, value := range n.Values {
		how.terminal = value.Attributes.Has(logical.Terminal)
		members, err := x.translate(value.Text, how.of(value, x.owner))
		if err != nil {
			return nil, err
		}
		for _, t := range members {
			if len(n.Values) > 1 {
				t.list = n.Name
			}
			if value.Attributes.Has(logical.Concealed) {
				t.concealAs(n.Name)
			}
			t.atTop = t.atTop && n.Name != defaultDevice
			if err := t.extend(outer); err != nil {
				return nil, err
			}
			targets = append(targets, t)
		}
	}
	if len(targets) == 0 {
		return nil, status.DEV
	}
	return targets, nil
}

// concealAs hides the device and root of t behind a logical name, if that is
// all that t has. A host folder serves as a root.
func (t *target) concealAs(name string) {
	if t.hostPath && !t.Given.Has(spec.NameField) {
		t.Root, t.Directory, t.hostPath = t.Directory, nil, false
		t.Given &^= spec.DirectoryField
		t.atTop = true
	}
	if t.Given == spec.DeviceField {
		t.concealed, t.hidden = name, len(t.Root)
	}
}

// extend adds the fields that followed the logical name which gave t.
func (t *target) extend(outer spec.Parts) error {
	hasDirectory := outer.Given.Has(spec.DirectoryField) || len(outer.Root) > 0
	if t.hostPath && !t.Given.Has(spec.NameField) {
		t.hostPath = !outer.Given.Has(spec.NameField | spec.TypeField)
		if hasDirectory {
			t.Root, t.Directory, t.Given = t.Directory, nil, t.Given&^spec.DirectoryField
			t.atTop = true
		}
	}
	switch twice := t.Given & outer.Given; {
	case hasDirectory && t.Given.Has(spec.DirectoryField):
		return status.DIR
	case twice.Has(spec.NameField):
		return status.FNM
	case twice.Has(spec.TypeField):
		return status.TYP
	case twice.Has(spec.VersionField):
		return status.VER
	}
	t.Root = slices.Concat(t.Root, outer.Root)
	t.Take(&outer, outer.Given)
	return nil
}
