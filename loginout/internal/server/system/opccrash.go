package system

import (
	"reflect"
	"strings"

	"dclsh/executive"
	"dclsh/executive/accounting"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// A StopRequest is a process's request that the system end.
type StopRequest struct {
	// Reboot asks for a new system in its place.
	Reboot bool
}

// StopRequests delivers the request of SHUTDOWN.COM. A private system acts on it by itself.
func (s *System) StopRequests() <-chan StopRequest { return s.stops }

// opccrash is the image that SHUTDOWN.COM runs last. The caller's job ends first,
// and with success, so that a batch job that reboots the system is not run again.
func (s *System) opccrash(p *executive.Process) error {
	if !p.Has(security.CMKRNL) {
		return status.NOCMKRNL.With()
	}
	request, job := StopRequest{Reboot: strings.EqualFold(p.CommandLine(), "REBOOT")}, p.Master()
	go func() {
		<-job.Done()
		if s.private {
			s.Shutdown()
		}
		select {
		case s.stops <- request:
		default: // Another process has asked already.
		}
	}()
	job.Delete(status.NORMAL)
	return p.Hibernate()
}

// settings are what a manager can change that the end of the system would undo.
type settings struct {
	loginLimit int64
	unrecorded accounting.Class
	knownFiles []executive.KnownFile
}

func (s *System) currentSettings() *settings {
	return &settings{
		s.executive.Parameters()["IJOBLIM"], s.loginout.Accounting.Disabled(), s.executive.KnownFiles().List(),
	}
}

// holdsSettings reports whether the next start-up would not bring the settings back.
func (s *System) holdsSettings() bool {
	return !reflect.DeepEqual(s.startupSettings.Load(), s.currentSettings())
}
