package rms

import (
	"strings"

	"dclsh/executive/rms/internal/spec"
)

// Disk is the device that stands for the host's root folder.
const Disk = hostDevice + ":"

// Volume is the logical name that the disk has by its label.
const Volume = "DISK$" + hostLabel

const hostDevice, hostLabel = "DKA0", "HOST"

// A volume is a host folder that serves as a disk. It is never changed.
type volume struct {
	name   string // Of the device, with no underscore or colon.
	label  string
	folder []spec.Word // The levels of its host path.
}

// A volumeTable knows which devices are disks.
type volumeTable struct {
	host volume // The host's root folder, on which host paths lie.
}

func newVolumeTable() *volumeTable {
	return &volumeTable{host: volume{name: hostDevice, label: hostLabel}}
}

// resolve returns the volume that a device's name stands for, or nil. The name
// may start with an underscore, a node's name or an allocation class.
func (t *volumeTable) resolve(device string) *volume {
	name := strings.TrimLeft(device, "_")
	if name[strings.LastIndexByte(name, '$')+1:] == t.host.name {
		return &t.host
	}
	return nil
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
	return VolumeName{Device: v.name + ":", Label: v.label}
}
