package interp

// RunProgram is for a built-in verb that starts a program, as RUN does. It
// treats run as it would a foreign command, and the verb returns what it gives.
func (c *Call) RunProgram(run func(*Call) error) error {
	if err := c.in.asProgram(run); err != nil {
		return err
	}
	return Done
}

func (in *Interp) asProgram(run func(*Call) error) error {
	return in.asImage(func() error {
		call := in.programCall()
		return call.finishProgram(run(call))
	})
}

// HasPrompt reports whether an interruption would bring up a prompt, from which
// CONTINUE could be typed.
func (c *Call) HasPrompt() bool {
	in := c.in
	for l := in.level; l != nil; l = l.outer {
		if l.prompts() {
			return in.Settings.Restriction != Captive
		}
	}
	return false
}
