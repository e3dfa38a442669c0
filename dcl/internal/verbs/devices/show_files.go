package devices

import (
	"cmp"
	"fmt"
	"slices"

	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

// listOpenFiles is SHOW DEVICES/FILES.
func listOpenFiles(c *interp.Call, devices []executive.Device) error {
	devices = slices.DeleteFunc(devices, func(d executive.Device) bool { return !d.HoldsFiles() })
	if len(devices) == 0 {
		return status.NOTFILEDEV.With()
	}
	for _, d := range devices {
		now := vmstime.Format(c.Process().Now())
		title := "Files accessed on device " + d.FullName[1:] + " on " + now
		err := c.Print("", title, "", "Process name      PID     File name")
		// No process here keeps files open for the system, as those with a PID of zero do.
		if err == nil && !c.Has("SYSTEM") {
			err = listFilesOn(c, d.Name)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func listFilesOn(c *interp.Call, disk string) error {
	open := c.Process().OpenFiles(disk)
	slices.SortFunc(open, func(a, b executive.OpenFile) int {
		return cmp.Or(cmp.Compare(a.PID, b.PID), cmp.Compare(a.Entry.Path(), b.Entry.Path()))
	})
	for _, file := range open {
		line := fmt.Sprintf("%-15s %s  %s", device.Printable(file.Process), file.PID, file.Entry.OnVolume())
		if err := c.Print(line); err != nil {
			return err
		}
	}
	return nil
}
