package rms

import "time"

// fixDates hides the dates that the host's clock has given a file, as [Config.FixedTime] asks.
func (s *System) fixDates(info *Info) {
	const recent = 24 * time.Hour
	if s.config.FixedTime.IsZero() {
		return
	}
	for _, date := range [...]*time.Time{&info.Created, &info.Modified, &info.Accessed, &info.Changed} {
		if time.Since(*date).Abs() < recent {
			*date = s.config.FixedTime
		}
	}
}
