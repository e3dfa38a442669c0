package system

import (
	"os"
	"strings"
	"time"

	"dclsh/executive/uaf"
	"dclsh/loginout/internal/server/login"
)

// defineNames adds to the names of the system's directories those that
// describe the site.
func (s *System) defineNames() {
	names := s.executive.Names()
	names.Define("SYS$NODE", s.executive.Node()+"::")
	if s.node != nil {
		names.Define("SYS$CLUSTER_NODE", s.executive.Node()+"::")
	}
	names.Define("SYS$SYLOGIN", "SYS$MANAGER:SYLOGIN")
	names.Define("SYS$EXAMPLES", "SYS$SYSROOT:[SYSHLP.EXAMPLES]")
	s.executive.Files().DefineRoot(uaf.UsersRoot, s.root.users())
	s.defineZone()
}

// defineZone describes the system's time zone, and does so again whenever
// summer time starts or ends.
func (s *System) defineZone() {
	now := time.Now()
	if s.Stable() {
		now = now.UTC()
	}
	for name, value := range login.ZoneNames(now) {
		s.executive.Names().Define(name, value)
	}
	if _, end := now.ZoneBounds(); !end.IsZero() {
		s.zoneTimer.Store(time.AfterFunc(time.Until(end), s.defineZone))
	}
}

// nodeName makes a node name of the first part of the host's name.
func nodeName() string {
	const longest = 15
	name, _ := os.Hostname()
	name, _, _ = strings.Cut(strings.ToUpper(name), ".")
	name = strings.Map(func(c rune) rune {
		letter, digit := 'A' <= c && c <= 'Z', '0' <= c && c <= '9'
		if letter || digit || c == '-' || c == '_' {
			return c
		}
		return -1
	}, name)
	return name[:min(len(name), longest)]
}
