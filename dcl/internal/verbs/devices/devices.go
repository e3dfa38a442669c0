// Package devices has the commands that define, mount, allocate and show devices.
package devices

import (
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// Verbs returns the package's commands.
func Verbs() []interp.Verb {
	return []interp.Verb{
		createDevice(), deleteDevice(), mount(), dismount(), initialize(), allocate(), deallocate(), showDevices(),
	}
}

func deviceParam(help string) cld.Param {
	return cld.Param{Name: "device", Prompt: "Device", Kind: cld.Text, Help: help}
}

// findVolume returns the disk or tape that a name or logical name stands for.
func findVolume(c *interp.Call, name string) (executive.Device, error) {
	found, err := c.Process().GetDevice(name)
	if err == nil && !found.HoldsFiles() {
		err = status.NOTFILEDEV
	}
	return found, err
}

// failure returns an error as a utility reports it: a condition of the system's
// under its own name, and as fatal.
func failure(facility status.Facility, err error) error {
	condition := status.Of(err)
	if err == nil || condition.Facility() != status.FacilitySYSTEM {
		return err
	}
	own := condition.In(facility).WithSeverity(status.SeverityFatal).With()
	if detailed, ok := err.(*status.Error); ok && detailed.Unwrap() != nil {
		return own.Because(detailed.Unwrap())
	}
	return own
}

// logicalName returns a parameter that names a logical name, which may end in a colon.
func logicalName(c *interp.Call, n int) string { return strings.TrimSuffix(c.Param(n), ":") }

func createDevice() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "CREATE/DEVICE", Yields: true, Extension: true, Data: cld.IgnoresData,
			Help: "Makes a host folder a disk, a tape or a node, from boot to boot. It " +
				"needs CMKRNL and HOST$ACCESS.\n\n" +
				"A name that starts with M is a tape, which holds files and no directories. " +
				"A name with two colons is a node, whose folder holds one folder for each of its disks.",
			Params: []cld.Param{
				deviceParam("A name such as DKA100:, $1$DGA10:, MKA500: or NODE::."),
				{Name: "folder", Prompt: "Folder", Kind: cld.File,
					Help: "A host path in quotes, or a directory. It must exist."},
			},
			Qualifiers: []cld.Qualifier{
				{Name: "LABEL", Kind: cld.Text, Positive: true,
					Help: "The volume label. The default is the device's name."},
				{Name: "LOG", Help: "Confirms what was made."},
				{Name: "SHARE", Help: "Lets confined accounts use it, as each file's owner and protection allow."},
			},
			Example: `$ SET PROCESS/PRIVILEGES=CMKRNL
$ CREATE/DIRECTORY [.USER1]
$ CREATE/DEVICE DKA100: [.USER1] /LABEL=USER1
$ SHOW LOGICAL DISK$USER1
   "DISK$USER1" = "DKA100:" (LNM$SYSTEM_TABLE)`,
		},
		Image: "CREATE",
		Run:   runCreateDevice,
	}
}

func runCreateDevice(c *interp.Call) error {
	d := rms.VolumeDefinition{Device: c.Param(0), Label: c.Text("LABEL"), Shared: c.Has("SHARE")}
	if d.IsNode() && d.Label != "" {
		return status.NODELABEL.With()
	}
	// A confined process gets no path, and is then refused for the better reason.
	if c.Process().HostAccess() {
		var err error
		if d.Folder, err = c.Files().HostPath(rms.Name{Spec: c.Param(1)}); err != nil {
			return status.NOTFOLDER.With(c.Param(1)).Because(err)
		}
	}
	if err := c.Files().CreateVolume(d); err != nil {
		return err
	}
	if c.Has("LOG") {
		c.Report(status.DEVCREATED.With(d.Device, d.Folder))
	}
	return nil
}

func deleteDevice() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "DELETE/DEVICE", Yields: true, Extension: true, Data: cld.IgnoresData,
			Help:       "Forgets a disk, a tape or a node, and touches no file. It needs CMKRNL and HOST$ACCESS.",
			Params:     []cld.Param{deviceParam("The name that CREATE/DEVICE gave it.")},
			Qualifiers: []cld.Qualifier{{Name: "LOG", Help: "Confirms what was forgotten."}},
			Example: `$ SET PROCESS/PRIVILEGES=CMKRNL
$ CREATE/DEVICE DKA200: []
$ DELETE/DEVICE/LOG DKA200:
%DCLSH-I-DEVDELETED, DKA200: forgotten; its files are untouched`,
		},
		Image: "DELETE",
		Run: func(c *interp.Call) error {
			if err := c.Files().DeleteVolume(c.Param(0)); err != nil {
				return failure(status.FacilityDELETE, err)
			}
			if c.Has("LOG") {
				c.Report(status.DEVDELETED.With(c.Param(0)))
			}
			return nil
		},
	}
}
