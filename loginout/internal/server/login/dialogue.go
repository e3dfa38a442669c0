package login

import (
	"errors"
	"strings"
	"time"

	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/executive/uaf"
)

// authenticate asks for a user name and password until a pair is right. The
// caller learns nothing of why one was not.
func (j *job) authenticate() (a uaf.Account, history uaf.History, err error) {
	j.announce()
	for try := range uaf.RetryLimit {
		name, password, err := j.askCredentials()
		if try > 0 && errors.Is(err, status.EOF) && !j.onScreen() {
			break
		} else if err != nil {
			return a, history, j.inputFailure(err)
		}
		resume := j.p.Waiting()
		a, history, err = j.Accounts.Authenticate(name, password, j.class())
		resume()
		if err == nil {
			return a, history, j.renewPassword(a)
		}
		j.recordFailure(name, err)
		j.complain(status.NOTVALID)
	}
	return a, history, status.NOTVALID.Inhibit()
}

func (j *job) askCredentials() (name, password string, err error) {
	for name == "" {
		name, err = j.ask("Username: ", false)
		if err != nil {
			return "", "", err
		}
		name = strings.TrimSpace(name)
	}
	user, qualifier, _ := strings.Cut(strings.ToUpper(name), "/")
	j.skipLogin = j.request.NoCommand
	if len(qualifier) >= len("NOCOM") && strings.HasPrefix("NOCOMMAND", qualifier) {
		name, j.skipLogin = strings.TrimSpace(user), true
	}
	if a, _ := j.Accounts.Lookup(name); !a.Password.Waived {
		password, err = j.ask("Password: ", true)
	}
	return name, password, err
}

// ask reads a line of SYS$INPUT, with a prompt if that is a terminal.
func (j *job) ask(prompt string, secret bool) (string, error) {
	input := j.p.Files().Bound(rms.Input)
	if stream, ok := device.Base(input).(device.TerminalStream); ok {
		options := device.ReadOptions{Prompt: prompt, NoEcho: secret, Timed: true, Timeout: uaf.AnswerTimeout}
		return stream.Terminal().Read(j.p.Context(), options)
	}
	return input.Get(j.p.Context())
}

// complain shows the bare text of conditions, as the prompts of a login do.
func (j *job) complain(conditions ...error) {
	for _, condition := range conditions {
		j.write(rms.Error, status.Lines(condition, status.TextPart)...)
	}
}

func (j *job) inputFailure(cause error) error {
	if j.p.Stopped() != nil {
		return cause
	}
	j.complain(status.CMDINPUT, cause)
	return status.CMDINPUT.Inhibit()
}

// renewPassword makes a user whose password has expired choose another, unless
// the account's flags excuse or forbid that.
func (j *job) renewPassword(a uaf.Account) error {
	switch {
	case !a.Password.Expired(time.Now()), a.Flags.Has(uaf.LockedPassword):
		return nil
	case a.Flags.Has(uaf.NoForcedChange):
		j.write(rms.Error, "WARNING - Your password has expired; change it with SET PASSWORD")
		return nil
	}
	j.write(rms.Error, "Your password has expired; you must set a new password to log in")
	for range uaf.RetryLimit {
		chosen, err := j.ask("New password: ", true)
		if err != nil {
			return j.inputFailure(err)
		}
		again, err := j.ask("Verification: ", true)
		if err != nil {
			return j.inputFailure(err)
		}
		resume := j.p.Waiting()
		err = j.Accounts.ChangePassword(a.Name, chosen, again)
		resume()
		if err == nil {
			return nil
		}
		j.write(rms.Error, status.Lines(err, status.AllParts)...)
	}
	return status.PWDEXPIR.With()
}
