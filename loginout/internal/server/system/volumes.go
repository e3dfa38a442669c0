package system

import (
	"dclsh/executive/rms"
	"dclsh/executive/store"
)

// A storedVolume is a disk, tape or node as the database holds it.
type storedVolume struct {
	Device string     `json:"device"`
	Folder store.Text `json:"folder"`
	Label  string     `json:"label,omitzero"`
	Shared bool       `json:"shared,omitzero"`
}

const (
	volumeTable store.Table[[]storedVolume] = "devices"
	volumesKey  store.Key                   = "volumes"
)

func (s *System) loadVolumes() (definitions []rms.VolumeDefinition, err error) {
	err = s.store.View(func(tx *store.Tx) error {
		stored, _, err := volumeTable.Get(tx, volumesKey)
		for _, v := range stored {
			d := rms.VolumeDefinition{Device: v.Device, Folder: string(v.Folder), Label: v.Label, Shared: v.Shared}
			definitions = append(definitions, d)
		}
		return err
	})
	return definitions, err
}

func (s *System) saveVolumes(definitions []rms.VolumeDefinition) error {
	stored := make([]storedVolume, len(definitions))
	for i, d := range definitions {
		stored[i] = storedVolume{Device: d.Device, Folder: store.Text(d.Folder), Label: d.Label, Shared: d.Shared}
	}
	return s.store.Update(func(tx *store.Tx) error { return volumeTable.Put(tx, volumesKey, stored) })
}
