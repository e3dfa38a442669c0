package login

import (
	"maps"
	"strconv"
	"time"

	"dclsh/executive/logical"
	"dclsh/executive/security"
)

// ZoneNames returns the logical names that describe the time zone of a moment.
func ZoneNames(moment time.Time) map[string]string {
	name, offset := moment.Zone()
	summer := "0"
	if moment.IsDST() {
		summer = "1"
	}
	return map[string]string{
		"SYS$TIMEZONE_NAME":            name,
		"SYS$TIMEZONE_DIFFERENTIAL":    strconv.Itoa(offset),
		"SYS$TIMEZONE_DAYLIGHT_SAVING": summer,
	}
}

// defineZone gives names of its own to a job whose zone is not the system's.
// Procedures apply them to F$TIME, which is in the job's zone.
func (j *job) defineZone() {
	if j.p.Environment().TimeZone == "" {
		return
	}
	now := j.p.Now()
	own := ZoneNames(now)
	if maps.Equal(own, ZoneNames(now.Local())) {
		return
	}
	for name, value := range own {
		_ = j.p.Names().PresetJob(logical.NewName(name, security.Executive, value)) // A login can do without.
	}
}
