package interp

import (
	"cmp"
	"errors"
	"fmt"

	"dclsh/executive"
	"dclsh/executive/status"
)

// A command's outcome travels as an error, in three stages.
//
//  1. The command returns it. Nil means that $STATUS is already right, which is
//     all that the run loop tests. A status or any other error has yet to be
//     shown. An [*executive.Stop] means that the command was cut short, and the
//     run loop finds out why before the next one. A verb's Run or Control
//     returns to [Call.finish], which supplies the status of success and takes
//     in [Quit] and [Done].
//  2. [Interp.settle] shows the message and sets $STATUS. That leaves nil or a
//     signal, which settling again does not change. So a command that runs
//     others, or has files to close, settles early and passes the rest on.
//  3. [Interp.handle] acts on the signal for the level: it takes an ON action,
//     or ends the level. [Interp.levelOutcome] then gives the outcome of the @ or
//     CALL that ran the level, and that is stage 1 for the level outside.

// A signal is an outcome that has no message left to show.
type signal uint8

const (
	// signalFailed says that $STATUS holds a failure, which ON has yet to see.
	signalFailed signal = iota + 1
	// signalExit ends the current level.
	signalExit
	// signalContinue ends the prompt that Ctrl-Y or Ctrl-Z gave, and resumes what is under it.
	signalContinue
	// signalControlY takes the current level's ON CONTROL_Y action.
	signalControlY
	// signalStop ends the levels down to the login's prompt, or all of them after [Interp.Logout].
	signalStop
)

func (s signal) Error() string { return fmt.Sprintf("interpreter signal %d", uint8(s)) }

// A verbResult is a way for a verb to end that is neither nil nor a failure.
type verbResult string

func (r verbResult) Error() string { return string(r) }

const (
	// Quit is what [Call.Confirm] returns when the user wants no more. A verb may
	// return it, and that counts as success.
	Quit verbResult = "the user quit"
	// Done is what a verb returns to leave $STATUS as it is, and ON out of it.
	Done verbResult = "the command is done"
)

// IsSignal reports whether err is no failure of a command, but an order to stop
// it. The command must return it as it is.
func IsSignal(err error) bool {
	switch err.(type) {
	case signal, verbResult:
		return true
	}
	return isStop(err)
}

func isStop(err error) bool {
	_, stopped := errors.AsType[*executive.Stop](err)
	return stopped
}

// isError reports whether a status is graver than a warning.
func isError(s status.Status) bool { return !s.OK() && s.Severity() != status.SeverityWarning }

// settle shows how a command ended and sets $STATUS. It returns nil or a signal.
func (in *Interp) settle(err error, mode streamMode) error {
	silent := false
	switch outcome := err.(type) {
	case nil, signal, verbResult:
		return err
	case status.Status:
		silent = outcome.OK() || outcome.Inhibited() || outcome.Matches(status.NOREADER)
	default:
		if isStop(err) {
			return nil
		}
		silent = errors.Is(err, status.NOREADER)
	}
	if !silent {
		if failure := in.show(err, mode); failure != nil {
			_ = in.show(failure, mode) // One of SYS$OUTPUT and SYS$ERROR may still work.
			err = failure
		}
	}
	in.endCaught = false
	in.SetStatus(status.Of(err))
	switch {
	case in.Status().OK():
		return nil
	case errors.Is(err, status.NOREADER):
		// Nobody reads the output any more. A Unix program would end quietly.
		in.SetStatus(status.NOREADER.Inhibit())
		return in.Logout(Aborted)
	}
	return signalFailed
}

// withFailure adds to a command's outcome a failure that came after it, such as
// that of closing its output. The failure is shown, and becomes $STATUS unless
// the command had an error of its own. An order to stop still stands.
func (in *Interp) withFailure(outcome, failure error, mode streamMode) error {
	if failure == nil {
		return outcome
	}
	if !isStop(outcome) {
		outcome = in.settle(outcome, mode)
	}
	if outcome == signalFailed && isError(in.Status()) {
		repeated := in.Status().Matches(status.Of(failure))
		if !repeated && !isStop(failure) {
			_ = in.show(failure, mode) // $STATUS already holds an error.
		}
		return outcome
	}
	late := in.settle(failure, mode)
	if late == signalStop {
		return late
	}
	return cmp.Or(outcome, late)
}

// handle acts on what a command of the level returned. It returns a signal only
// if the level must end.
func (in *Interp) handle(l *level, err error) error {
	if l.program.err != nil && !IsSignal(err) {
		// The error only follows from the program having been cut short.
		return signalExit
	}
	for {
		err = in.settle(err, builtInStreams)
		switch {
		case err == signalFailed:
			err = in.onFailure(l)
		case err == signalControlY && l.onControlY != "":
			err = in.compiled(l.onControlY)()
		case l.outlasts(err):
			err = in.runDeferred()
		default:
			return err
		}
	}
}

// levelOutcome returns the outcome of the command that ran a level, given what
// ended the level.
func (in *Interp) levelOutcome(ended *level, err error) error {
	switch {
	case err != nil && err != signalExit:
		return err
	case in.Status().OK():
		return nil
	case ended.showsStatus:
		return in.Status()
	case in.atCaughtEnd():
		return nil
	}
	return signalFailed
}

// settleOutermost is [Interp.settle] where there is no level to act on a signal.
func (in *Interp) settleOutermost(err error) {
	_ = in.settle(err, builtInStreams)
	if in.ending == NotEnded && in.process.Attention() {
		_ = in.attend() // A logout is on record in in.ending, and nothing else is left to end.
	}
}
