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
	TerminalClass DeviceClass = 66
	MailboxClass  DeviceClass = 160
)

// A Device is what $GETDVI tells of a device, at one moment.
type Device struct {
	Name  string // Such as DKA0:
	Class DeviceClass
	// Concealed is set if a concealed logical name led to the device.
	Concealed bool
	// Owner is the login that has a terminal. Other devices have none.
	Owner      PID
	OwnerName  string
	UIC        security.UIC
	Protection security.Protection
	// BufferSize is the size of a block, a line or the longest message.
	BufferSize int

	Label   string             // Of the disk.
	Volume  host.Volume        // The host's file system that holds the directory asked about.
	Mailbox device.MailboxInfo // Its Name is empty unless the device is a true mailbox.

	Screen   device.TerminalFacts
	Settings device.TerminalSettings
}

// Unit returns the number at the end of the device's name.
func (d *Device) Unit() int {
	unit, _ := strconv.Atoi(strings.Trim(d.Name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ:"))
	return unit
}

// NullDevice is the name of the device that discards what is written to it.
const NullDevice = "NLA0:"

// Devices is $DEVICE_SCAN: it describes the disk, the terminals, the mailboxes
// and the null device, in that order.
func (p *Process) Devices() []Device {
	all := []Device{p.disk(rms.Name{})}
	for login := range p.system.processes.Logins().Each {
		all = append(all, login.terminalDevice(login.Terminal().Input()))
	}
	for _, info := range p.system.Mailboxes() {
		all = append(all, Device{
			Name: info.Name, Class: MailboxClass, UIC: info.Owner, Protection: info.Protection,
			BufferSize: info.MessageSize, Mailbox: info,
		})
	}
	return append(all, recordDevice(NullDevice))
}

// GetDevice is $GETDVI. The name is that of a device, of an open file such as
// SYS$OUTPUT, or a logical name for one; what follows its colon counts only on
// the disk. The error is NOSUCHDEV, IVDEVNAM, IVLOGNAM or TOOMANYLNAM.
func (p *Process) GetDevice(name string) (Device, error) {
	if name == "" || len(name) > logical.MaxValue {
		return Device{}, status.IVLOGNAM
	}
	text, concealed := name, false
	for range logical.MaxDepth + 1 {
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
		return p.disk(rms.Name{Spec: text}), nil
	}
	name, directory, _ := strings.Cut(text, ":")
	name = strings.TrimPrefix(strings.TrimPrefix(ascii.Upper(name), "_"), p.system.Node()+"$")
	if name == "" || strings.Trim(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789$_") != "" {
		return Device{}, status.IVDEVNAM
	}
	// A controller that is left out is A, and a unit that is left out is 0.
	letters := strings.TrimRight(name, "0123456789")
	unit, _ := strconv.Atoi(name[len(letters):])
	if len(letters) == 2 {
		letters += "A"
	}
	name = letters + strconv.Itoa(unit) + ":"
	if name == rms.Disk {
		return p.disk(rms.Name{Spec: rms.Disk + strings.Replace(directory, ".]", "]", 1)}), nil
	}
	return p.listedDevice(name)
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
	if found, err := p.physicalDevice(stream.Name()); err == nil {
		return found
	}
	name, _, _ := strings.Cut(strings.TrimPrefix(stream.Name(), "_"), ":")
	if len(name)+1 < len(strings.TrimPrefix(stream.Name(), "_")) {
		return p.disk(rms.Name{Spec: stream.Name()}) // A file under a concealed name.
	}
	return recordDevice(name + ":")
}

// disk describes the one disk. It spans all the host's file systems, so its
// sizes are those of the one that holds the directory in name.
func (p *Process) disk(name rms.Name) Device {
	const blockSize = 512
	path, _ := p.files.HostPath(name)
	volume, err := host.ReadVolume(path)
	if err != nil {
		folder, _ := p.files.Folder()
		volume, err = host.ReadVolume(folder)
	}
	if err != nil {
		volume, _ = host.ReadVolume(p.system.config.Files.SysRoot)
	}
	return Device{
		Name: rms.Disk, Class: DiskClass, UIC: security.SystemUIC, BufferSize: blockSize,
		Label: "HOST", Volume: volume,
	}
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
