package interp

// LogIn calls procedures, which runs the login procedures. If a prompt is to
// follow, Ctrl-Y and STOP lead to it and do not end the process. A restricted
// account cannot cut them short so, and gets Ctrl-Y back afterwards unless
// they have turned it on or off themselves.
func (in *Interp) LogIn(promptFollows bool, procedures func() error) error {
	in.promptFollows = promptFollows && in.Settings.Restriction == Unrestricted
	if in.Settings.Restriction == Restricted && !in.Settings.NoControlY {
		in.SetControlY(false)
		in.offForLogin = true
	}
	err := procedures()
	in.promptFollows = false
	if in.offForLogin {
		in.SetControlY(true)
	}
	return err
}
