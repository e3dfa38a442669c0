package devices

import (
	"fmt"
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/lexicals"
)

func showDevices() interp.Verb {
	syntax := cld.Syntax{
		Name: "SHOW DEVICES", Data: cld.IgnoresData,
		Help: "Shows the disks, the tapes, the terminals, the mailboxes and the null device.\n\n" +
			"A disk's sizes are those of the host file system that holds its folder. The host's own " +
			"disk spans them all, " +
			"and has those of the default directory, or of the directory that is named. " +
			"The host does not count errors, so that column is 0.",
		Params: []cld.Param{{
			Name: "device", Kind: cld.File, Optional: true,
			Help: "A device or a logical name for one, the first letters of several, such as MB, or a node. " +
				"The default is all.",
		}},
		Qualifiers: slices.Concat([]cld.Qualifier{
			{Name: "BRIEF", Positive: true, Help: "Shows a line for each device. This is the default."},
			{Name: "FULL", Positive: true, Help: "Shows all that is known of each, with the folder of a disk or tape."},
			{Name: "MOUNTED", Positive: true, Help: "Shows only the disks and tapes that are mounted."},
			{Name: "ALLOCATED", Positive: true, Help: "Shows only the terminals, and the devices that are allocated."},
			{Name: "FILES",
				Help: "Lists the files that processes have open on a disk. Another UIC's need GROUP or WORLD."},
			{Name: "REBUILD_STATUS",
				Help: "Says of each mounted disk that it needs no rebuild, since the host keeps its own free space."},
			{Name: "SYSTEM", Help: "With /FILES, lists only those that the system itself has open, which are none."},
			{
				Name: "UNITS", Kind: cld.OneOf, Default: "BLOCKS", Positive: true, Help: "Chooses how sizes are shown.",
				Keywords: []cld.Keyword{
					{Name: "BLOCKS", Help: "In blocks of 512 bytes. This is the default."},
					{Name: "BYTES", Help: "In KB, MB, GB or TB."},
				},
			},
			interp.OutputQualifier(),
		},
			cld.Refuse("The host does not tell where a file's blocks are.", "WINDOWS"),
			cld.Refuse("No disk is served, shadowed or reached by several paths.", "SERVED", "BITMAP", "MULTIPATH_SET"),
			cld.Refuse("Use PIPE and TYPE/PAGE to see a screen at a time.", "PAGE"),
		),
		Conflicts: [][]string{{"BRIEF", "FULL"}},
		Example: `$ SHOW DEVICES DKA0

Device                  Device           Error    Volume         Free  Trans Mnt
 Name                   Status           Count     Label        Blocks Count Cnt
DKA0:                   Mounted              0  HOST ...`,
	}
	return interp.Verb{
		Syntax: syntax, Run: runShowDevices, Image: "SHOW", Listing: "SHOW.LIS", Success: status.NORMAL.Inhibit(),
	}
}

func runShowDevices(c *interp.Call) error {
	name := c.Param(0)
	if name == "" && c.Has("FILES") {
		name = "SYS$DISK"
	}
	devices := slices.DeleteFunc(chooseDevices(c, name), func(d executive.Device) bool {
		return (c.Has("MOUNTED") && !d.Mount.Mounted) || (c.Has("ALLOCATED") && d.Owner == 0)
	})
	nodes := nodeListing(c, name)
	switch {
	case len(devices)+len(nodes) == 0:
		return status.NOSUCHDEV.With()
	case c.Has("FILES"):
		return listOpenFiles(c, devices)
	case c.Has("REBUILD_STATUS"):
		return c.Print(rebuildListing(devices)...)
	case c.Has("FULL"):
		return c.Print(append(fullListing(c, devices), nodes...)...)
	}
	return c.Print(append(briefListing(c, devices), nodes...)...)
}

// chooseDevices returns the device that a name stands for, or all whose names start so.
func chooseDevices(c *interp.Call, name string) []executive.Device {
	p, prefix := c.Process(), strings.Trim(lexicals.Upcase(name), "_:")
	// MBA1 is one unit, and not the start of MBA10.
	isGeneric := strings.TrimRight(prefix, "0123456789") == prefix && p.Names().Lookup(prefix) == nil
	if isGeneric && !strings.HasSuffix(name, "::") {
		devices := slices.DeleteFunc(p.Devices(), func(d executive.Device) bool {
			if strings.Contains(prefix, "$") {
				return !strings.HasPrefix(d.FullName[1:], prefix)
			}
			return !strings.HasPrefix(d.Name[strings.LastIndexByte(d.Name, '$')+1:], prefix)
		})
		if len(devices) > 0 {
			return devices
		}
	}
	if named, err := p.GetDevice(name); err == nil {
		return []executive.Device{named}
	}
	return nil
}

// nodeListing shows the nodes that the site has defined: the one that is named, or all.
func nodeListing(c *interp.Call, name string) (lines []string) {
	if c.Has("MOUNTED") || c.Has("ALLOCATED") {
		return nil
	}
	for _, v := range c.Files().System().Volumes() {
		if !v.IsNode() || (name != "" && !strings.EqualFold(name, v.Device)) {
			continue
		}
		if lines == nil {
			lines = []string{"", "Node                    Folder"}
		}
		if !c.Process().HostAccess() {
			v.Folder = ""
		}
		lines = append(lines, strings.TrimSpace(fmt.Sprintf("%-24s%s", v.Device, device.Printable(v.Folder))))
	}
	return lines
}

func rebuildListing(devices []executive.Device) []string {
	lines := []string{"Device Name             Rebuild needed?"}
	for _, d := range devices {
		if d.Class != executive.DiskClass {
			continue
		}
		answer := "Information unavailable"
		if d.Mount.Mounted {
			answer = "No"
		}
		lines = append(lines, fmt.Sprintf("%-23s %s", strings.TrimPrefix(d.FullName, "_"), answer))
	}
	return lines
}

func diskSpace(c *interp.Call, bytes int64) string {
	if c.Values("UNITS").Has("BYTES") {
		return lexicals.FormatBytes(bytes)
	}
	return fmt.Sprint(bytes / rms.BlockSize)
}

// briefListing starts a new table for each kind of device.
func briefListing(c *interp.Call, devices []executive.Device) (lines []string) {
	const names = "Device                  Device           Error"
	const nameUnits = " Name                   Status           Count"
	unit := "Blocks"
	if c.Values("UNITS").Has("BYTES") {
		unit = " Space"
	}
	for i, d := range devices {
		switch {
		case i > 0 && isSameKind(&devices[i-1], &d):
		case d.HoldsFiles():
			lines = append(lines, "", names+"    Volume         Free  Trans Mnt",
				nameUnits+"     Label        "+unit+" Count Cnt")
		default:
			lines = append(lines, "", names, nameUnits)
		}
		line := fmt.Sprintf("%-24s%-17s%5d", d.Name, briefStatus(&d), 0)
		if d.Mount.Mounted {
			open := c.Files().System().OpenFiles(d.Name)
			space := diskSpace(c, d.Volume.Free)
			line += fmt.Sprintf("  %-11s%*s%6d%4d", d.Label, 22-max(len(d.Label), 11), space, len(open), 1)
		}
		lines = append(lines, line)
	}
	return lines
}

func isSameKind(a, b *executive.Device) bool {
	if a.HoldsFiles() || b.HoldsFiles() {
		return a.Class == b.Class
	}
	return a.Name[:2] == b.Name[:2]
}

func briefStatus(d *executive.Device) string {
	state := "Online"
	if d.Mount.Mounted {
		state = "Mounted"
	}
	switch {
	case d.Mount.Holder != nil:
		return state + " alloc"
	case d.Mount.ReadOnly:
		return state + " wrtlck"
	}
	return state
}

// deviceFact is a heading and its value, which stand in two columns.
type deviceFact struct{ heading, value string }

func fullListing(c *interp.Call, devices []executive.Device) (lines []string) {
	for _, d := range devices {
		lines = append(lines, "", deviceHeading(&d), "")
		for pair := range slices.Chunk(deviceFacts(c, &d), 2) {
			line := fmt.Sprintf("    %s%*s", pair[0].heading, 32-len(pair[0].heading), pair[0].value)
			if len(pair) == 2 {
				line += fmt.Sprintf("    %s%*s", pair[1].heading, 39-len(pair[1].heading), pair[1].value)
			}
			lines = append(lines, line)
		}
		lines = append(lines, folderLines(c, &d)...)
	}
	return lines
}

func deviceHeading(d *executive.Device) string {
	state := ", is online"
	for _, flag := range []struct {
		set  bool
		text string
	}{
		{d.Mount.Holder != nil, "allocated"}, {d.Mount.Mounted, "mounted"}, {d.Mount.Foreign, "foreign"},
		{d.Mount.ReadOnly, "software write-locked"},
	} {
		if flag.set {
			state += ", " + flag.text
		}
	}
	switch d.Class {
	case executive.DiskClass:
		return "Disk " + d.Name + state + ", file-oriented device, shareable."
	case executive.TapeClass:
		return "Magtape " + d.Name + state + ", file-oriented device."
	case executive.TerminalClass:
		return "Terminal " + d.Name + state + ", record-oriented device, carriage control."
	}
	return "Device " + d.Name + " is online, record-oriented device, shareable, mailbox device."
}

// folderLines says what the site has made a disk or tape of.
func folderLines(c *interp.Call, d *executive.Device) []string {
	if d.Mount.Folder == "" || d.Name == c.Files().System().HostDisk() {
		return nil
	}
	line := "  Host folder: " + device.Printable(d.Mount.Folder)
	if d.Mount.Shared {
		line += " (shared with confined accounts)"
	}
	return []string{"", line}
}

func deviceFacts(c *interp.Call, d *executive.Device) []deviceFact {
	uic := d.UIC.String()
	if accounts := c.Site().Accounts; accounts != nil {
		uic = accounts.FormatUIC(d.UIC)
	}
	facts := []deviceFact{
		{"Owner process", `"` + d.OwnerName + `"`}, {"Owner UIC", uic},
		{"Owner process ID", d.Owner.String()}, {"Dev Prot", d.Protection.Format(security.DeviceLetters)},
		{"Error count", "0"}, {"Default buffer size", fmt.Sprint(d.BufferSize)},
	}
	switch m := d.Mailbox; {
	case d.HoldsFiles():
		return append(facts,
			deviceFact{"Total blocks", diskSpace(c, d.Volume.Total)}, deviceFact{"Volume label", `"` + d.Label + `"`},
			deviceFact{"Free blocks", diskSpace(c, d.Volume.Free)}, deviceFact{"Maximum files allowed",
				fmt.Sprint(d.Volume.MaxFiles)},
			deviceFact{"Cluster size", fmt.Sprint(d.Volume.Cluster / rms.BlockSize)},
		)
	case m.Name != "":
		return append(facts,
			deviceFact{"Reference count", fmt.Sprint(m.Channels)}, deviceFact{"Operations completed",
				fmt.Sprint(m.Operations)},
			deviceFact{"Messages waiting", fmt.Sprint(m.Messages)}, deviceFact{"Buffer quota",
				fmt.Sprint(m.BufferQuota)},
		)
	}
	return facts
}
