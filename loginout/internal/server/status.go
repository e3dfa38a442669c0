package server

import (
	"slices"
	"time"

	"dclsh/executive/status"
	"dclsh/loginout/internal/link"
)

// statusTimeout is how long a monitoring tool has to take its report.
const statusTimeout = 30 * time.Second

// A statusAsked is the error for a link that wants a report and no login.
type statusAsked struct{ *link.Status }

func (statusAsked) Error() string { return "the link asks for the system's status" }

// sendStatus answers a link's request for a report. That is no login, and so keeps no idle system up.
func (s *Server) sendStatus(conn *link.Conn, asked *link.Status) {
	defer conn.Close()
	report := s.system.Report()
	write := report.WriteJSON
	if asked.Metrics {
		write = report.WriteMetrics
	}
	conn.SetDeadline(time.Now().Add(statusTimeout))
	if write(outputWriter{conn}) == nil {
		conn.Send(&link.Exit{Status: status.NORMAL})
	}
}

// An outputWriter sends bytes to the standard output of a link's far end.
type outputWriter struct{ conn *link.Conn }

func (w outputWriter) Write(data []byte) (int, error) {
	const standardOutput, largest = 1, 32 << 10
	for piece := range slices.Chunk(data, largest) {
		if err := w.conn.Send(&link.Output{Descriptor: standardOutput, Data: piece}); err != nil {
			return 0, err
		}
	}
	return len(data), nil
}
