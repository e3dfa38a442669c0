package queue

import "time"

// SetClock replaces the wall clock. Call it before [Manager.Start].
func (m *Manager) SetClock(now func() time.Time) { m.clock.Source = now }
