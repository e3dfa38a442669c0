// Package harness is how dclsh --test and --stand-ins instruct a system: by host
// variables, which a login hands over without knowing what they mean.
package harness

import "time"

// StandIns is 1 in the environment of a job that has the stand-ins.
const StandIns = "DCLSH_STAND_INS"

// These count only in the environment that a system starts with, so that no job
// can choose where the system writes.
const (
	// StatusFile names a file that gets the final $STATUS of each login.
	StatusFile = "DCLSH_RUN_STATUS"
	// CoverageFolder names a folder that gets a count of the runs of each line.
	CoverageFolder = "DCLSH_RUN_COVERAGE"
	// StableFolder names the folder of [Disk], and asks for the fixed names and clock.
	StableFolder = "DCLSH_RUN_STABLE"
)

// The names in a stable system.
const (
	Disk = "TST0:"
	Node = "TEST"
	User = "TESTER"
)

// Start is when the clock of a stable system starts.
func Start() time.Time { return time.Date(2020, time.January, 15, 12, 0, 0, 0, time.UTC) }
