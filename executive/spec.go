package executive

import (
	"time"

	"dclsh/executive/device"
	"dclsh/executive/host"
	"dclsh/executive/internal/sched"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// MaxPriority is the highest base priority. The lowest is zero.
const MaxPriority = sched.MaxPriority

// maxSpecLength is the length of the longest image or stream name in a [Spec].
const maxSpecLength = 255

// A Spec holds the arguments of $CREPRC. Only an image is required.
type Spec struct {
	// Image names what the process runs: a registered image, such as
	// SYS$SYSTEM:LOGINOUT.EXE, or a program of the host. It is looked for in
	// the new process, so a bad name shows only in the final status.
	Image string
	// Main, if it is not nil, is run in place of looking for Image.
	Main Image
	// CommandLine and Payload are for the image to read.
	CommandLine string
	Payload     any

	// Input, Output and Error name the files or devices that become SYS$INPUT,
	// SYS$OUTPUT and SYS$ERROR. They are opened in the new process. The first
	// two default to the null device, and the third to the second.
	Input, Output, Error string
	// Streams are used in place of the names where they are not nil.
	Streams Streams
	// EarlyOutput makes the file that Output names during the creation, which
	// fails if that does.
	EarlyOutput bool

	// Name must be unique in the UIC group. If it is empty the process has no
	// name, or with NumberedName one of the form USERNAME_n.
	Name         string
	NumberedName bool
	// UIC makes the process a detached one. Another's UIC needs IMPERSONATE
	// or CMKRNL.
	UIC security.UIC
	// Privileges defaults to the creator's current ones, and is cut to them
	// unless SETPRV is among them.
	Privileges *security.Privileges
	// InheritAuthorized gives the process its creator's authorized privileges
	// as well, where it is otherwise authorized for just those it starts with.
	InheritAuthorized bool
	// Priority defaults to the creator's, and is cut to it without ALTPRI.
	Priority *int
	// Quotas is the quota list.
	Quotas []QuotaValue
	// Mailbox is the unit number of the mailbox for the termination message.
	Mailbox int
	Flags   Flags
	// HomeRAD is the process's memory domain, if Flags has [UseHomeRAD]. The only one is 0.
	HomeRAD uint32
	// Items is the item list.
	Items []CreationItem
	// Node is the member of the cluster on which to create a detached process.
	Node string

	// CopyNames gives a subprocess the creator's process logical names.
	CopyNames bool
	// WakeAt and Interval, if either is set, make the process hibernate until
	// that time and schedule its wake-up, at the cost of the creator's ASTLM.
	// The image runs anew at each interval.
	WakeAt   time.Time
	Interval time.Duration
	// Ended is called on the process's goroutine when it has ended.
	Ended func(*Info)
}

// Streams are open streams for a new process. It closes them when it ends, so
// wrap in [device.Borrow] one that must stay open. A borrowed file stays open
// for the process even if its owner closes it. If the creation fails they are
// left alone. Command becomes SYS$COMMAND, and defaults to Input.
type Streams struct{ Input, Output, Error, Command device.Stream }

// An Origin is what a job that the system itself starts brings with it.
type Origin struct {
	// Identity is the user. If it is nil the process is SYSTEM's, until it
	// calls [Process.Assume].
	Identity *Identity
	// Terminal is the far end of the login, if there is one.
	Terminal device.Terminal
	// Remote says that an interactive login came over the network.
	Remote bool
	// Launcher starts the job's host programs. The default is [host.Local].
	Launcher host.Launcher
	// Environment defaults to the system's.
	Environment *host.Environment
	// Directory is the host folder that becomes the default directory.
	Directory string

	remoteCreator *remoteCreator
}

// Flags is the stsflg argument of $CREPRC.
type Flags uint32

// The flags, with the bits that $PRCDEF gives them. The other bits up to 26 are
// accepted and kept, and mean nothing here; a higher one gives IVSTSFLG.
const (
	NoResourceWait Flags = 1 << 0  // SSRWAIT
	ServiceFailure Flags = 1 << 1  // SSFEXCU: kept only, as every failure is returned.
	NoSwapping     Flags = 1 << 2  // PSWAPM: needs PSWAPM.
	NoAccounting   Flags = 1 << 3  // NOACNT: needs ACNT.
	Batch          Flags = 1 << 4  // BATCH: needs IMPERSONATE.
	Hibernate      Flags = 1 << 5  // HIBER: wait for a wake-up before running the image.
	NoUAF          Flags = 1 << 6  // NOUAF: LOGINOUT does not read the authorization file.
	Network        Flags = 1 << 7  // NETWRK: needs IMPERSONATE.
	NoAdjustment   Flags = 1 << 8  // DISAWS: kept only.
	Detached       Flags = 1 << 9  // DETACH
	Interactive    Flags = 1 << 10 // INTER
	Dump           Flags = 1 << 11 // IMGDMP
	NoPassword     Flags = 1 << 13 // NOPASSWORD: LOGINOUT logs in the creator's user.
	Trusted        Flags = 1 << 17 // TCB: needs IMPERSONATE.
	NoImagePrivs   Flags = 1 << 18 // NO_IMAGE_PRIVS: pass on permanent privileges only.
	ExtendedParse  Flags = 1 << 20 // PARSE_EXTENDED
	UseHomeRAD     Flags = 1 << 22 // HOME_RAD: Spec.HomeRAD is given.

	knownFlags Flags = 1<<27 - 1
)

// Has reports whether any of the wanted flags is set.
func (f Flags) Has(wanted Flags) bool { return f&wanted != 0 }

// privilegedFlags lists the flags that need a privilege.
var privilegedFlags = [...]struct {
	flags     Flags
	privilege security.Privilege
}{
	{NoSwapping, security.PSWAPM},
	{NoAccounting, security.ACNT},
	{Batch | Network | Trusted, security.IMPERSONATE},
}

func (f Flags) jobType() JobType {
	switch {
	case f.Has(Batch):
		return BatchJob
	case f.Has(Network):
		return NetworkJob
	case f.Has(Interactive):
		return LocalJob
	}
	return DetachedJob
}

// settings returns those of a new process, given what it inherits.
func (f Flags) settings(inherited *Settings) *Settings {
	s := *inherited
	s.NoResourceWait, s.noSwapping, s.Dump = f.Has(NoResourceWait), f.Has(NoSwapping), f.Has(Dump)
	s.NoAdjustment = f.Has(NoAdjustment)
	s.ExtendedParse = s.ExtendedParse || f.Has(ExtendedParse)
	if s == *inherited {
		return inherited
	}
	return new(s)
}

func (spec *Spec) detached() bool { return spec.UIC != 0 || spec.Flags.Has(Detached) }

func (spec *Spec) scheduled() bool { return !spec.WakeAt.IsZero() || spec.Interval != 0 }

// grant returns the privileges of the new process, given its creator's.
func (spec *Spec) grant(own security.Privileges) security.Privileges {
	switch {
	case spec.Privileges == nil:
		return own
	case own.Has(security.SETPRV):
		return *spec.Privileges & security.AllPrivileges
	}
	return *spec.Privileges & own
}

// priority returns the priority of the new process, given its creator's
// priority and privileges.
func (spec *Spec) priority(own int, privileges security.Privileges) int {
	if spec.Priority != nil && (*spec.Priority < own || privileges.Has(security.ALTPRI)) {
		return *spec.Priority
	}
	return own
}

// mayImpersonate reports whether the privileges allow a detached process of
// any UIC and with any quotas.
func mayImpersonate(privileges security.Privileges) bool {
	return privileges.HasAny(security.IMPERSONATE, security.CMKRNL)
}

// check makes the tests that depend only on the arguments and on who asks.
func (spec *Spec) check(who security.Subject) error {
	switch {
	case spec.Flags&^knownFlags != 0:
		return status.IVSTSFLG
	case !validName(spec.Name),
		max(len(spec.Image), len(spec.Input), len(spec.Output), len(spec.Error)) > maxSpecLength:
		return status.IVLOGNAM
	case spec.Priority != nil && (*spec.Priority < 0 || *spec.Priority > MaxPriority):
		return status.BADPARAM
	case spec.Interval < 0:
		return status.IVTIME
	case spec.UIC != 0 && spec.UIC != who.UIC && !mayImpersonate(who.Privileges):
		return status.NOPRIV
	}
	for _, rule := range privilegedFlags {
		if spec.Flags.Has(rule.flags) && !who.Privileges.Has(rule.privilege) {
			return status.NOPRIV
		}
	}
	if spec.Image == "" && spec.Main == nil {
		return status.IVLOGNAM
	}
	return spec.checkItems()
}
