package rms

import (
	"slices"
	"strings"

	"dclsh/executive/logical"
	"dclsh/executive/rms/internal/spec"
)

// localNode is how DECnet lets a node name itself.
const localNode = "0::"

// loginName is the logical name of the directory that a node's name alone stands for.
const loginName = "SYS$LOGIN"

// translateNode replaces a node that is a logical name for another.
func (x *expansion) translateNode(node string, how reading) string {
	for range logical.MaxDepth {
		name := spec.LeadingName(node)
		other, rest := spec.CutNode(x.lookup(name, how).Text())
		if other == "" || rest != "" || other == node {
			break
		}
		if access := node[len(name):]; access != "::" {
			other = spec.LeadingName(other) + access
		}
		node = other
	}
	return node
}

// nodeName returns a node without its access control and colons.
func nodeName(node string) string { return strings.TrimLeft(spec.LeadingName(node), "_") }

func (s *System) isOwnNode(node string) bool { return node != "" && nodeName(node) == s.config.Node }

// translateOnOwnNode is translate for what follows the system's own name.
func (x *expansion) translateOnOwnNode(node, text string, how reading) ([]target, error) {
	targets, err := x.translate(text, how)
	for i := range targets {
		if t := &targets[i]; t.Node == "" {
			t.Node, t.Given = node, t.Given|spec.NodeField
		}
	}
	return targets, err
}

// reachNode turns a target on a node into one on a disk, if the node is this
// system or one that the site has defined. It reports whether it is.
func (x *expansion) reachNode(t *target) bool {
	if !x.system.isOwnNode(t.Node) {
		node := x.system.volumeSet().named(nodeName(t.Node) + "::")
		if node == nil {
			return false
		}
		t.node = node.Device
		t.onDiskOf(node)
	}
	t.shownNode, t.Node, t.Given = t.Node, "", t.Given&^spec.NodeField
	return true
}

// onDiskOf takes the target's device to be a folder in that of a node.
func (t *target) onDiskOf(node *volume) {
	disk := *node
	disk.name = t.physical()
	if disk.name == "" {
		disk.name = loginName
	}
	disk.folder = append(slices.Clip(node.folder), spec.TextWord(disk.name))
	t.onVolume(&disk)
	t.concealed, t.hidden, t.atTop = "", 0, true
}
