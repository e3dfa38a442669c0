package executive

import (
	"time"

	"dclsh/executive/internal/pagefile"
)

// SetTimeOfDay replaces the source of the time of day, before any timer is set.
func (s *System) SetTimeOfDay(now func() time.Time) { s.clock.Source = now }

// SetMemoryLimit sizes the page file, before any process is created.
func (s *System) SetMemoryLimit(bytes int64) { s.pageFile = pagefile.ForLimit(bytes) }
