package loginout

import (
	"errors"
	"os"
	"time"

	"dclsh/executive/status"
	"dclsh/loginout/internal/link"
	"dclsh/loginout/internal/root"
)

// printStatus prints the report of the system that is running, and starts none.
func printStatus(metrics bool) error {
	folder, err := root.Find()
	if err != nil {
		return err
	}
	conn, err := folder.DialRunning()
	if err != nil {
		return err
	}
	// A warning gives the exit code 1.
	down := status.NOSYSTEM.WithSeverity(status.SeverityWarning).With(string(folder))
	if conn == nil {
		return down
	}
	defer conn.Close()
	const answerTimeout = 30 * time.Second
	conn.SetDeadline(time.Now().Add(answerTimeout))
	conn.Send(&link.Hello{Protocol: link.Protocol})
	conn.Send(&link.Status{Metrics: metrics})
	// Nothing is printed until the report is whole, so that no tool reads a part of one.
	var report []byte
	for {
		message, err := conn.Receive()
		if os.IsTimeout(err) {
			return status.NOANSWER.With(string(folder))
		}
		switch message := message.(type) {
		case *link.Output:
			report = append(report, message.Data...)
		case *link.Exit:
			_, err := os.Stdout.Write(report)
			return err
		case *link.Refused:
			return errors.New(message.Text)
		default:
			return down
		}
	}
}
