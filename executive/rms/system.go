package rms

import (
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"dclsh/executive/logical"
	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/keyedfile"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/security"
)

// Config describes the files of a system.
type Config struct {
	// Names gets SYS$SYSROOT, SYS$SYSTEM, SYS$MANAGER and their like.
	Names *logical.System
	// SysRoot is the host folder behind SYS$SYSROOT. If it is missing it is
	// made, with SYSEXE, SYSMGR and the rest. With none, there is no SYS$SYSROOT.
	SysRoot string
	// Private lists the host files and folders that no confined process may
	// reach, even through a login folder that holds them. SysRoot and login
	// folders may lie inside a private folder.
	Private []string
	// Homes lists the login folders that a confined process may reach by
	// privilege. It may be nil.
	Homes func() []Home
	// MaxOpen, unless it is zero, is how many disk files the processes may have
	// open between them. One more gives NOIOCHAN. A job that has many open gets
	// that sooner, and one with a terminal can always open a few.
	MaxOpen int
	// Node is the system's own name, which a specification or a device's name may start with.
	Node string
	// Volumes are the site's disks, tapes and nodes. SaveVolumes, unless it is nil,
	// stores them for the next boot whenever they change.
	Volumes     []VolumeDefinition
	SaveVolumes func([]VolumeDefinition) error
	// PreferredDisk, such as DKA100:, is the one of Volumes by which the host paths that it holds are named.
	PreferredDisk string
	// FixedTime, unless it is zero, is shown in place of each date of a file that is within a day of the host's time.
	FixedTime time.Time
}

// A Home is an account's login folder.
type Home struct {
	Path  string
	Owner security.UIC
}

// A System holds what processes share: the locks on open files, and the
// listings of the folders that were used last.
type System struct {
	operations operationCounts
	config     Config
	hostUser   uint32
	private    func() []folder.ID
	locks      lockTable
	keyed      keyedfile.Registry
	open       atomic.Int64 // See Config.MaxOpen.
	folders    folder.Cache
	// locatorFolders serves [Process.Locate] alone. Config.Homes uses that, and is
	// called by processes that hold the lock of a folder on the way.
	locatorFolders folder.Cache
	volumes        volumeTable
}

// NewSystem returns the file system of a new system.
func NewSystem(config Config) (*System, error) {
	s := &System{config: config, hostUser: uint32(os.Geteuid())}
	s.private = sync.OnceValue(func() []folder.ID { return identities(config.Private) })
	s.loadVolumes()
	config.Names.Preset(s.Following(concealedName("SYS$SYSDEVICE", s.HostDisk())))
	config.Names.Preset(s.Following(concealedName(Volume, s.HostDisk())))
	config.Names.Preset(s.Following(logical.NewName(defaultDevice, security.Executive, s.HostDisk())))
	if config.SysRoot == "" {
		return s, nil
	}
	root, err := filepath.Abs(config.SysRoot)
	if err != nil {
		return nil, err
	}
	s.config.SysRoot = root
	return s, s.prepareSysRoot()
}

// prepareSysRoot defines the names of the system's directories, and makes them
// on first use.
func (s *System) prepareSysRoot() error {
	directories := [...]struct{ name, folder string }{
		{"SYS$SYSTEM", "sysexe"}, {"SYS$MANAGER", "sysmgr"}, {"SYS$LIBRARY", "syslib"}, {"SYS$SHARE", "syslib"},
		{"SYS$HELP", "syshlp"}, {"SYS$MESSAGE", "sysmsg"}, {"SYS$UPDATE", "sysupd"}, {"SYS$STARTUP", "sys$startup"},
	}
	names, root := s.config.Names, s.config.SysRoot
	for _, name := range [...]string{"SYS$SYSROOT", "SYS$SPECIFIC", "SYS$COMMON"} {
		s.DefineRoot(name, root)
	}
	_, missing := os.Stat(filepath.Join(root, directories[len(directories)-1].folder))
	for _, d := range directories {
		values := []string{"SYS$SYSROOT:[" + spec.HostWord(d.folder).Show(false) + "]"}
		if d.name == "SYS$STARTUP" {
			values = append(values, "SYS$MANAGER")
		}
		names.Define(d.name, values...)
		if missing != nil {
			if err := os.MkdirAll(filepath.Join(root, d.folder), 0o755); err != nil {
				return err
			}
		}
	}
	return nil
}

// DefineRoot defines a rooted system logical name for an absolute host path.
func (s *System) DefineRoot(name, path string) {
	disk, levels := s.diskFor(spec.HostWords(path))
	value := disk.Device + spec.ShowRoot(levels, false)
	s.config.Names.Preset(s.Following(concealedName(name, value)))
}

// RootOf returns the value of a rooted logical name for an absolute host path,
// such as DKA0:[HOME.ANN.]. It holds while the site has no disk DKA0: of its own,
// where [System.DefineRoot] always does.
func RootOf(path string) string {
	return Disk + spec.ShowRoot(spec.HostWords(path), false)
}

func concealedName(name, value string) logical.Name {
	n := logical.NewName(name, security.Executive, value)
	n.Values[0].Attributes = logical.Concealed | logical.Terminal
	return n
}
