package executive

import "time"

// Totals is what all the processes of a system have used since it started.
type Totals struct {
	CPUTime                          time.Duration
	BufferedIO, DirectIO, PageFaults int64
}

func (t *Totals) add(p *Process) {
	t.CPUTime += p.CPUTime()
	t.BufferedIO += p.usage.bufferedIO.Load()
	t.DirectIO += p.usage.directIO.Load()
	t.PageFaults += p.usage.pageFaults.Load()
}

// Totals returns what the processes have used, those that have ended included.
func (s *System) Totals() Totals {
	s.mu.Lock()
	defer s.mu.Unlock()
	totals := s.ended
	for p := range s.processes.After(0).Each {
		totals.add(p)
	}
	return totals
}
