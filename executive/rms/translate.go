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
	text, quoted := spec.Unquote(text)
	if node == "" && isHostPath(text, quoted) {
		t, err := x.parseHostPath(text, how.asFolder)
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
	} else if n := x.lookup(f.Device, how); n != nil {
		f.Device, f.Given = "", f.Given&^spec.DeviceField
		return x.substitute(n, f, how)
	}
	return []target{{Parts: f, volume: x.system.volumes.resolve(f.Device), quoted: quoted}}, nil
}

// localNode is how DECnet lets a node name itself.
const localNode = "0::"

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
		members, err := x.translate(value.Text, how)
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
