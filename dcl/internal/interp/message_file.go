package interp

import "dclsh/executive/status"

// MessageFile returns the messages that SET MESSAGE has added, or nil.
func (c *Call) MessageFile() *status.File { return c.in.Settings.MessageFile }

// SetMessageFile replaces the message file, which may be nil, and charges the
// bytes that it takes. A subprocess shares the file that its parent pays for.
func (in *Interp) SetMessageFile(file *status.File, bytes int) error {
	if err := in.process.ChargeMemory(bytes); err != nil {
		return err
	}
	in.process.RefundMemory(in.messageFileCost)
	in.Settings.MessageFile, in.messageFileCost = file, bytes
	return nil
}
