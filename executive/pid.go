package executive

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"dclsh/executive/internal/proctable"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// A PID identifies a process, in the whole of a cluster. Zero is no process.
type PID uint32

const (
	// The low bits of a PID count the processes of one node. The count wraps
	// round, skipping those still alive.
	serialBits      = 21
	serialMask  PID = 1<<serialBits - 1
	firstSerial PID = 0x101
)

// MaxNameLength is the length of the longest process name.
const MaxNameLength = 15

// ParsePID reads a PID in hexadecimal. Leading zeros are optional.
func ParsePID(text string) (pid PID, ok bool) {
	n, err := strconv.ParseUint(strings.TrimSpace(text), 16, 32)
	return PID(n), err == nil
}

// String returns the PID as eight hexadecimal digits.
func (pid PID) String() string { return fmt.Sprintf("%08X", uint32(pid)) }

// Index returns the part of the PID that is unique on its node.
func (pid PID) Index() int { return int(pid & serialMask) }

// nextPID returns a PID that is not in use. The caller holds s.mu.
func (s *System) nextPID() PID {
	for {
		if s.lastPID&serialMask == serialMask {
			s.lastPID = s.lastPID&^serialMask | firstSerial
		}
		s.lastPID++
		if s.Process(s.lastPID) == nil {
			return s.lastPID
		}
	}
}

// A Target names the process that a service acts on. A PID wins over a name,
// and the zero Target is the caller. A name is looked up in the caller's UIC
// group, first as it stands and then as NODE::NAME.
type Target struct {
	PID  PID
	Name string
}

// find returns the local process that who means by the target, provided that
// who may act on it. Every service that takes a Target goes through here.
func (s *System) find(who security.Subject, target Target) (*Process, error) {
	found := s.Process(target.PID)
	if target.PID == 0 {
		found = s.named(who.UIC.Group(), target.Name)
	}
	switch {
	case target.PID == 0 && len(target.Name) > MaxNameLength:
		return nil, status.IVLOGNAM
	case found == nil:
		return nil, status.NONEXPR
	case !mayActOn(who, found.UIC()):
		return nil, status.NOPRIV
	}
	return found, nil
}

// mayActOn is the rule for who may read or control a process of the given UIC.
func mayActOn(who security.Subject, uic security.UIC) bool {
	byGroup := who.UIC.Group() == uic.Group() && who.Privileges.Has(security.GROUP)
	return who.UIC == uic || byGroup || who.Privileges.Has(security.WORLD)
}

// named returns the process that has a name in a UIC group, or nil.
func (s *System) named(group uint16, name string) *Process {
	return s.processes.ByName(proctable.Name{Group: group, Text: name})
}

// SetName is $SETPRN. An empty name leaves the process without one. The error
// is IVLOGNAM for a name that is too long or holds a control character, and
// DUPLNAM for one that another process of the UIC group has.
func (p *Process) SetName(name string) error {
	if !validName(name) {
		return status.IVLOGNAM
	}
	p.system.mu.Lock()
	defer p.system.mu.Unlock()
	return p.rename(p.UIC().Group(), name)
}

// validName refuses control codes, and the marks that reorder text, because SHOW
// SYSTEM puts every name on other users' terminals. A byte that is no part of a
// UTF-8 character counts as one of Latin-1.
func validName(name string) bool {
	for i, c := range name {
		if c == utf8.RuneError {
			c = rune(name[i])
		}
		if unicode.IsControl(c) || unicode.Is(unicode.Bidi_Control, c) {
			return false
		}
	}
	return len(name) <= MaxNameLength
}

// rename moves the process's entry in the table of names. The caller holds
// system.mu, and changes the UIC afterwards if the group is a new one.
func (p *Process) rename(group uint16, name string) error {
	renamed := p.system.processes.Rename(p.pid, proctable.Name{Group: group, Text: name})
	if !renamed {
		return status.DUPLNAM
	}
	p.family.name = name
	return nil
}

// numberedName returns USERNAME_n with a number that is free in the group. The
// search starts above the job's live subprocesses, so that it is short however
// many there are. The caller holds system.mu.
func (s *System) numberedName(group uint16, username string, n int) string {
	for ; ; n++ {
		suffix := "_" + strconv.Itoa(n)
		name := username[:min(len(username), MaxNameLength-len(suffix))] + suffix
		if s.named(group, name) == nil {
			return name
		}
	}
}
