package remote

import (
	"context"

	"dclsh/executive/status"
)

// Warn shows a message of the system's own on standard error. Nil is no message.
func (t *Terminal) Warn(warning error) {
	if warning != nil {
		// A terminal that has gone needs no warning.
		_ = t.streams[standardError].PutMessage(context.Background(), warning.Error(), status.SeverityWarning)
	}
}
