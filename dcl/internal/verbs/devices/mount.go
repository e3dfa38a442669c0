package devices

import (
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/logical"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

const (
	noMedium   = "A folder has no medium, drive or operator."
	hostKeeps  = "The host's file system sees to that."
	ownSecrets = "Who may use a volume is settled by CREATE/DEVICE/SHARE and by its files' protection."
)

func mount() interp.Verb {
	devices := deviceParam("The disk or tape. Several need a label each.")
	devices.List = true
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "MOUNT", WasAbsent: true, Data: cld.IgnoresData,
			Help: "Checks the label of a disk or tape, makes it available, and defines DISK$label or TAPE$label. " +
				"It succeeds if the device is mounted already. It needs SYSNAM.",
			Params: []cld.Param{
				devices,
				{Name: "label", Prompt: "Label", Kind: cld.Text, List: true, Optional: true,
					Help: "The label that it must have."},
				{Name: "logical-name", Kind: cld.LogicalName, Optional: true,
					Help: "A name for it, which lasts until DISMOUNT."},
			},
			Qualifiers: slices.Concat([]cld.Qualifier{
				{Name: "CLUSTER", Positive: true, Help: "The same as /SYSTEM: each node has its own devices."},
				{Name: "FOREIGN", Positive: true, Help: "Checks no label. The files can be used all the same."},
				{Name: "GROUP", Positive: true, Help: "Puts the logical name in the group's table."},
				{Name: "LABEL", Help: "/NOLABEL is the same as /FOREIGN."},
				{Name: "MESSAGE", Help: "/NOMESSAGE leaves out the message of success."},
				{Name: "OVERRIDE", Kind: cld.OneOf, List: true, Positive: true, Keywords: overrides(),
					Help: "Leaves checks out."},
				{Name: "SYSTEM", Positive: true,
					Help: "Puts the logical name in the system's table, where the default is the job's."},
				{Name: "WRITE", Help: "/NOWRITE refuses every change to its files, until the next MOUNT."},
			},
				cld.Ignore(noMedium, "ASSIST", "AUTOMATIC", "BLOCKSIZE", "COMMENT", "DENSITY", "HDR3", "INITIALIZE",
					"MEDIA_FORMAT", "MOUNT_VERIFICATION", "MULTI_VOLUME", "RECORDSIZE", "UNLOAD"),
				cld.Ignore(hostKeeps, "ACCESSED", "CACHE", "CONFIRM", "COPY", "DATA_CHECK", "EXTENSION", "INCLUDE",
					"POLICY",
					"PROCESSOR", "QUOTA", "REBUILD", "SHADOW", "SUBSYSTEM", "WINDOWS"),
				cld.Ignore("A mounted volume is there for every job.", "SHARE"),
				cld.Refuse(ownSecrets, "OWNER_UIC", "PROTECTION"),
				cld.Refuse("There are no volume sets; make one folder of their files.", "BIND"),
			),
			Conflicts: [][]string{{"GROUP", "SYSTEM"}, {"GROUP", "CLUSTER"}},
			Example: `$ SET PROCESS/PRIVILEGES=(CMKRNL,SYSNAM)
$ CREATE/DEVICE DKA300: [] /LABEL=DATA
$ MOUNT/SYSTEM/NOASSIST DKA300: DATA DATA_DISK
%MOUNT-I-MOUNTED, DATA mounted on _...DKA300:`,
		},
		Image: "VMOUNT", Success: status.NORMAL.Inhibit(),
		Run: func(c *interp.Call) error { return failure(status.FacilityMOUNT, runMount(c)) },
	}
}

func overrides() []cld.Keyword {
	declared := []cld.Keyword{{Name: "IDENTIFICATION", Help: "The label is not checked."}}
	for _, name := range []string{
		"ACCESSIBILITY", "EXPIRATION", "LIMITED_SEARCH", "LOCK", "NO_FORCED_ERROR", "OWNER_IDENTIFIER", "SECURITY",
		"SETID", "SHADOW_MEMBERSHIP",
	} {
		declared = append(declared, cld.Keyword{Name: name, Support: cld.Meaningless, Help: "There is no such check."})
	}
	return declared
}

func runMount(c *interp.Call) error {
	options := rms.MountOptions{
		LogicalName: logicalName(c, 2), Table: logical.JobTable,
		Foreign: c.Has("FOREIGN") || c.Negated("LABEL"), ReadOnly: c.Negated("WRITE"),
	}
	switch {
	case c.Has("SYSTEM"), c.Has("CLUSTER"):
		options.Table = logical.SystemTable
	case c.Has("GROUP"):
		options.Table = logical.GroupTable
	}
	anyLabel, labels := options.Foreign || c.Values("OVERRIDE").Has("IDENTIFICATION"), c.Params(1)
	for i, name := range c.Params(0) {
		found, err := findVolume(c, name.Text)
		switch {
		case err != nil:
			return err
		case anyLabel:
		case i >= len(labels) || labels[i].Text == "":
			return status.NEEDLABEL.With()
		default:
			options.Label = labels[i].Text
		}
		if err := c.Files().Mount(found.Name, options); err != nil {
			return err
		}
		if !c.Negated("MESSAGE") {
			c.Report(status.MOUNTED.With(found.Label, found.FullName))
		}
		options.LogicalName = "" // It stands for the first.
	}
	return nil
}

func dismount() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "DISMOUNT", WasAbsent: true, Data: cld.IgnoresData,
			Help: "Makes a disk or tape unavailable until the next MOUNT or boot, and deletes the " +
				"names that MOUNT defined. " +
				"Files that are open stay open. It needs SYSNAM.",
			Params: []cld.Param{deviceParam("The disk or tape, or a logical name for it.")},
			Qualifiers: slices.Concat(
				cld.Ignore(noMedium, "UNLOAD", "UNIT", "POLICY", "FORCE_REMOVAL"),
				cld.Ignore("It acts at once, for every job of this node, whatever is open.", "ABORT", "CLUSTER",
					"OVERRIDE"),
			),
			Example: `$ SET PROCESS/PRIVILEGES=(CMKRNL,SYSNAM)
$ CREATE/DEVICE DKA400: []
$ DISMOUNT/NOUNLOAD DKA400:
$ WRITE SYS$OUTPUT F$GETDVI("DKA400:", "MNT")
FALSE`,
		},
		Image: "DISMOUNT",
		Run: func(c *interp.Call) error {
			found, err := findVolume(c, c.Param(0))
			if err == nil {
				err = c.Files().Dismount(found.Name)
			}
			return failure(status.FacilityDISM, err)
		},
	}
}

func initialize() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "INITIALIZE", WasAbsent: true, Data: cld.IgnoresData,
			Help: "Gives a tape another label, and erases nothing. It does the same for a disk " +
				"that is dismounted, which needs SYSNAM.",
			Params: []cld.Param{
				deviceParam("The tape or disk, or a logical name for it."),
				{Name: "label", Prompt: "Label", Kind: cld.Text, Help: "The label."},
			},
			Qualifiers: slices.Concat(
				cld.Ignore(noMedium, "DENSITY", "LABEL", "MEDIA_FORMAT", "OVERRIDE", "VERIFIED"),
				cld.Ignore(hostKeeps, "ACCESSED", "BADBLOCKS", "CLUSTER_SIZE", "DATA_CHECK", "DIRECTORIES",
					"EXTENSION", "GPT",
					"HEADERS", "HIGHWATER", "HOMEBLOCKS", "INDEX", "INTERCHANGE", "LIMIT", "MAXIMUM_FILES", "SIZE",
					"STRUCTURE",
					"USER_NAME", "VOLUME_CHARACTERISTICS", "WINDOWS"),
				cld.Ignore(ownSecrets, "GROUP", "SHARE", "SYSTEM"),
				cld.Refuse(ownSecrets, "FILE_PROTECTION", "OWNER_UIC", "PROTECTION"),
				cld.Refuse("It erases nothing; use DELETE/ERASE.", "ERASE"),
				cld.Refuse("There are no shadow sets.", "SHADOW"),
			),
			Example: `$ SET PROCESS/PRIVILEGES=CMKRNL
$ CREATE/DEVICE MKA100: []
$ INITIALIZE MKA100: MONDAY
$ WRITE SYS$OUTPUT F$GETDVI("MKA100:", "VOLNAM")
MONDAY`,
		},
		Image: "INIT",
		Run: func(c *interp.Call) error {
			found, err := findVolume(c, c.Param(0))
			if err == nil {
				err = c.Files().Initialize(found.Name, c.Param(1))
			}
			return failure(status.FacilityINIT, err)
		},
	}
}
