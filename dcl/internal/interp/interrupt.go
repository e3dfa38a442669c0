package interp

import (
	"cmp"
	"context"

	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/status"
)

// SetControlY says whether Ctrl-Y is heeded. Turning it off cancels the
// current level's ON CONTROL_Y.
func (in *Interp) SetControlY(on bool) {
	if !on {
		in.level.onControlY = ""
	}
	in.Settings.NoControlY, in.offForLogin = !on, false
	in.noControlY.Store(!on)
}

// SetControlT says whether Ctrl-T is heeded.
func (in *Interp) SetControlT(on bool) {
	in.Settings.ControlT = on
	in.controlT.Store(on)
}

// Listen makes the keys of the job's terminal reach this process.
func (in *Interp) Listen() {
	terminal, hooks := in.Terminal(), in.cli.hooks
	if terminal == nil {
		return
	}
	terminal.Handle(device.Handlers{
		Interruptible: func() bool { return !in.noControlY.Load() },
		Interrupt:     in.process.Interrupt,
		Status: func() string {
			if hooks.StatusLine == nil || !in.controlT.Load() {
				return ""
			}
			return hooks.StatusLine(in.process)
		},
		Complete: func(ctx context.Context, text string) device.Completion {
			if hooks.Complete == nil {
				return device.Completion{}
			}
			return hooks.Complete(ctx, in.programCall(), text)
		},
	})
}

// attend does what the executive wants of the process between two commands.
func (in *Interp) attend() error {
	if in.process.Checkpoint() == nil {
		return nil
	}
	switch stopped := in.process.Acknowledge(); stopped.Reason {
	case executive.Deleted:
		in.SetStatus(stopped.Status)
		return in.Logout(Aborted)
	case executive.ForcedExit:
		return stopped.Status
	}
	if in.level.prompts() {
		// Nothing is left to resume, so the prompt simply comes again.
		return nil
	}
	return in.interrupt()
}

// interrupt answers Ctrl-Y. It returns nil if the user types CONTINUE, and
// otherwise the signal that ends what was running.
func (in *Interp) interrupt() error {
	if in.level.onControlY != "" {
		return signalControlY
	}
	prompted := false
	for l := in.level; l != nil; l = l.outer {
		if l.onControlY != "" && !prompted {
			// An outer level's action is not taken. It only makes the key end this level.
			in.SetStatus(in.Status().Inhibit())
			return signalExit
		}
		prompted = prompted || l.prompts()
	}
	if taken, outcome := in.offerInterrupt(); taken {
		return outcome
	}
	if in.promptFollows {
		return signalStop
	}
	if !prompted || in.Settings.Restriction == Captive {
		in.SetStatus(status.CONTROLY.WithSeverity(status.SeverityFatal).Inhibit())
		return in.Logout(Interrupted)
	}
	if in.level.suspended() {
		return signalStop
	}
	l := in.readingLevel(in.Terminal().Input())
	l.kind = interruptLevel
	switch err := in.runAtTerminal(l); err {
	case signalContinue:
		return nil
	case nil:
		return in.Logout(Brief)
	}
	return signalStop
}

// interrupted is [Call.Interrupted].
func (in *Interp) interrupted() (continued bool) {
	if stopped := in.process.Stopped(); stopped != nil && stopped.Reason != executive.Interrupted {
		return false
	}
	in.process.Acknowledge()
	in.pending = in.interrupt()
	return in.pending == nil
}

// Resumable runs a wait, and again after each Ctrl-Y that CONTINUE answers.
func (in *Interp) Resumable(wait func() error) error {
	for {
		err := wait()
		if err == nil || !isStop(err) {
			return err
		}
		if !in.interrupted() {
			return cmp.Or(in.takePending(), err)
		}
	}
}

// takePending returns, once, the signal that an interrupted command must pass on.
func (in *Interp) takePending() error {
	pending := in.pending
	in.pending = nil
	return pending
}

// runDeferred runs the command that ended an interrupted procedure, if one did.
func (in *Interp) runDeferred() error {
	deferred := in.deferred
	in.deferred = nil
	if deferred == nil {
		return nil
	}
	return deferred()
}

// Stop ends every procedure level, as a bare STOP does. The verb returns what it gives.
func (in *Interp) Stop() error {
	if program := in.level.stopped; program != nil {
		program.released = true
	}
	if in.promptFollows {
		return signalStop
	}
	for l := in.level; l != nil; l = l.outer {
		if l.prompts() && in.Settings.Restriction != Captive {
			return signalStop
		}
	}
	return in.Logout(Aborted)
}
