package executive

import (
	"strconv"
	"strings"

	"dclsh/executive/device"
	"dclsh/executive/host"
	"dclsh/executive/internal/ascii"
	"dclsh/executive/logical"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// A DeviceClass is a kind of device, with the value that $DCDEF gives it.
type DeviceClass uint8

// The classes. The null device and pipes are of the mailbox class, and so are
// the standard streams of a login when they are not a tty.
const (
	DiskClass     DeviceClass = 1
	TapeClass     DeviceClass = 2
	TerminalClass DeviceClass = 66
	MailboxClass  DeviceClass = 160
)

// A Device is what $GETDVI tells of a device, at one moment.
type Device struct {
	Name  string // Such as DKA0:
	Class DeviceClass
	// FullName is the name with an underscore and, unless it has an allocation class, the node.
	FullName string
	// Concealed is set if a concealed logical name led to the device.
	Concealed bool
	// Owner is the login that has a terminal, or the process that has allocated a tape.
	Owner      PID
	OwnerName  string
	UIC        security.UIC
	Protection security.Protection
	// BufferSize is the size of a block, a line or the longest message.
	BufferSize int

	Label   string             // Of a disk or tape.
	Mount   rms.VolumeInfo     // Likewise. A confined process is not told the folder.
	Volume  host.Volume        // The host's file system that holds the directory asked about.
	Mailbox device.MailboxInfo // Its Name is empty unless the device is a true mailbox.

	Screen   device.TerminalFacts
	Settings device.TerminalSettings
}

// Unit returns the number at the end of the device's name.
func (d *Device) Unit() int {
	name := strings.TrimSuffix(d.Name, ":")
	unit, _ := strconv.Atoi(name[len(strings.TrimRight(name, "0123456789")):])
	return unit
}

// HoldsFiles reports whether the device is a disk or a tape.
func (d *Device) HoldsFiles() bool { return d.Class == DiskClass || d.Class == TapeClass }

// NullDevice is the name of the device that discards what is written to it.
const NullDevice = "NLA0:"

// Devices is $DEVICE_SCAN: it describes the disks and tapes, the terminals, the
// mailboxes and the null device, in that order.
func (p *Process) Devices() []Device {
	var all, tapes []Device
	for _, volume := range p.system.files.Volumes() {
		switch {
		case volume.IsTape():
			tapes = append(tapes, p.volumeDevice(volume, rms.Name{}))
		case !volume.IsNode():
			all = append(all, p.volumeDevice(volume, rms.Name{}))
		}
	}
	all = append(all, tapes...)
	for login := range p.system.processes.Logins().Each {
		all = append(all, login.terminalDevice(login.Terminal().Input()))
	}
	for _, info := range p.system.Mailboxes() {
		all = append(all, Device{
			Name: info.Name, Class: MailboxClass, UIC: info.Owner, Protection: info.Protection,
			BufferSize: info.MessageSize, Mailbox: info,
		})
	}
	all = append(all, recordDevice(NullDevice))
	for i := range all {
		all[i].FullName = p.system.fullName(all[i].Name)
	}
	return all
}

// fullName leaves the null device without a node, as OpenVMS does.
func (s *System) fullName(name string) string {
	if name == NullDevice || strings.Contains(name, "$") {
		return "_" + name
	}
	return "_" + s.Node() + "$" + name
}

// GetDevice is $GETDVI. The name is that of a device, of an open file such as
// SYS$OUTPUT, or a logical name for one; what follows its colon counts only on
// the disk. The error is NOSUCHDEV, IVDEVNAM, IVLOGNAM or TOOMANYLNAM.
func (p *Process) GetDevice(name string) (Device, error) {
	if name == "" || len(name) > logical.MaxValue {
		return Device{}, status.IVLOGNAM
	}
	found, err := p.translateDevice(name)
	if err == nil {
		found.FullName = p.system.fullName(found.Name)
	}
	return found, err
}

func (p *Process) translateDevice(text string) (Device, error) {
	concealed := false
	for range logical.MaxDepth + 1 {
		text = strings.TrimPrefix(text, p.system.Node()+"::")
		word, _, _ := strings.Cut(ascii.Upper(text), ":")
		if stream := p.files.Stream(word); stream != nil {
			return p.streamDevice(stream), nil
		}
		translation := p.names.Lookup(word)
		if translation == nil || len(translation.Values) == 0 {
			found, err := p.physicalDevice(text)
			found.Concealed = concealed
			return found, err
		}
		text, concealed = translation.Text(), concealed || translation.Values[0].Attributes.Has(logical.Concealed)
	}
	return Device{}, status.TOOMANYLNAM
}

func (p *Process) physicalDevice(text string) (Device, error) {
	if strings.Contains(text, "/") {
		return p.volumeDevice(p.system.files.Volumes()[0], rms.Name{Spec: text}), nil
	}
	name, directory, _ := strings.Cut(text, ":")
	name = strings.TrimPrefix(strings.TrimPrefix(ascii.Upper(name), "_"), p.system.Node()+"$")
	if name == "" || strings.Trim(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789$_") != "" {
		return Device{}, status.IVDEVNAM
	}
	volume, found := p.system.files.FindVolume(name)
	if !found {
		name = completeName(name)
		volume, found = p.system.files.FindVolume(name)
	}
	if found {
		return p.volumeDevice(volume, rms.Name{Spec: volume.Device + strings.Replace(directory, ".]", "]", 1)}), nil
	}
	return p.listedDevice(name)
}

// completeName adds what may be left out of a device's name: the controller A, and the unit 0.
func completeName(name string) string {
	letters := strings.TrimRight(name, "0123456789")
	unit, _ := strconv.Atoi(name[len(letters):])
	if len(letters) == 2 {
		letters += "A"
	}
	return letters + strconv.Itoa(unit) + ":"
}

func (p *Process) listedDevice(name string) (Device, error) {
	for _, found := range p.Devices() {
		if found.Name == name {
			return found, nil
		}
	}
	return Device{}, status.NOSUCHDEV
}

func (p *Process) streamDevice(stream device.Stream) Device {
	if terminal, ok := device.Base(stream).(device.TerminalStream); ok {
		return p.Master().terminalDevice(terminal)
	}
	if file, ok := device.Base(stream).(*rms.File); ok {
		if volume, found := p.system.files.FindVolume(file.Entry().Volume().Device); found {
			return p.volumeDevice(volume, rms.Name{Spec: stream.Name()})
		}
	}
	if found, err := p.physicalDevice(stream.Name()); err == nil {
		return found
	}
	name, _, _ := strings.Cut(strings.TrimPrefix(stream.Name(), "_"), ":")
	if len(name)+1 < len(strings.TrimPrefix(stream.Name(), "_")) {
		// A named pipe under a concealed name, or a file on another node.
		return p.volumeDevice(p.system.files.Volumes()[0], rms.Name{Spec: stream.Name()})
	}
	return recordDevice(name + ":")
}

// volumeDevice describes a disk or a tape.
func (p *Process) volumeDevice(volume rms.VolumeInfo, name rms.Name) Device {
	found := Device{
		Name: volume.Device, Class: DiskClass, UIC: security.SystemUIC, BufferSize: rms.BlockSize,
		Label: volume.Label, Mount: volume,
	}
	if volume.IsTape() {
		found.Class = TapeClass
	}
	if holder, ok := volume.Holder.(fileOwner); ok {
		found.Owner, found.OwnerName = holder.pid, holder.Name()
	}
	if volume.Mounted {
		found.Volume = p.measure(volume, name)
		found.Volume.ReadOnly = found.Volume.ReadOnly || volume.ReadOnly
	}
	if !p.HostAccess() {
		found.Mount.Folder = ""
	}
	return found
}

// measure sizes a volume. The host's own disk spans all its file systems, so the
// sizes are those of the one that holds the directory in name, or else the default.
func (p *Process) measure(volume rms.VolumeInfo, name rms.Name) host.Volume {
	if volume.Device != p.system.files.HostDisk() {
		sizes, _ := host.ReadVolume(volume.Folder) // One whose folder has gone has no space.
		return sizes
	}
	path, _ := p.files.HostPath(name)
	sizes, err := host.ReadVolume(path)
	if err != nil {
		folder, _ := p.files.Folder()
		sizes, err = host.ReadVolume(folder)
	}
	if err != nil {
		sizes, _ = host.ReadVolume(p.system.config.Files.SysRoot)
	}
	return sizes
}

// An OpenFile is a file that a process has open.
type OpenFile struct {
	PID     PID
	Process string
	Entry   *rms.Entry
}

// OpenFiles returns the files that are open on a disk or tape. Those of another UIC
// are left out, unless the process has WORLD, or GROUP and that UIC's group.
func (p *Process) OpenFiles(device string) (open []OpenFile) {
	who := p.Subject()
	for _, file := range p.system.files.OpenFiles(device) {
		owner, ok := file.Owner.(fileOwner)
		if !ok {
			continue
		}
		inGroup := who.Privileges.Has(security.GROUP) && who.UIC.Group() == owner.UIC().Group()
		if who.UIC == owner.UIC() || inGroup || who.Privileges.Has(security.WORLD) {
			open = append(open, OpenFile{owner.pid, owner.Name(), file.Entry})
		}
	}
	return open
}

func (p *Process) terminalDevice(stream device.TerminalStream) Device {
	terminal := stream.Terminal()
	facts := terminal.Facts()
	found := Device{
		Name: terminal.Name(), Class: MailboxClass, Owner: p.pid, OwnerName: p.Name(), UIC: p.UIC(),
		Protection: security.NewProtection(security.AllAccess, security.AllAccess, 0, 0),
		BufferSize: facts.Width, Screen: facts, Settings: terminal.Settings(),
	}
	if [...]bool{facts.InputTTY, facts.OutputTTY, facts.ErrorTTY}[stream.Number()] {
		found.Class = TerminalClass
	}
	return found
}

// recordDevice describes the null device or a pipe.
func recordDevice(name string) Device {
	const bufferSize = 512
	return Device{Name: name, Class: MailboxClass, UIC: security.SystemUIC, BufferSize: bufferSize}
}
