package interp

import (
	"cmp"
	"strings"

	"dclsh/dcl/internal/syntax"
	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/status"
)

// Child describes what a subprocess inherits and what it does.
type Child struct {
	Settings Settings
	// NoSymbols leaves it without any. AllLevels gives it the locals of outer
	// levels as well as those of the current one.
	NoSymbols, AllLevels bool
	// Run is the work of the subprocess.
	Run func(*Interp)
}

// Spawn creates a subprocess that has DCL without logging in. The spec gives
// all but its image.
func (in *Interp) Spawn(spec executive.Spec, child Child) (*executive.Process, error) {
	cli, inherited := in.cli, in.symbols.Snapshot(child.AllLevels)
	typed := in.typedLines()
	if child.NoSymbols {
		inherited, typed = nil, nil
	}
	spec.Image, spec.NumberedName = "SYS$SYSTEM:LOGINOUT.EXE", true
	spec.Main = func(p *executive.Process) error {
		p.BecomeCLI("DCL")
		sub := New(cli, p, child.Settings)
		sub.typedForParent = typed
		if err := sub.symbols.Restore(inherited); err != nil {
			sub.settleOutermost(err)
			return sub.Status()
		}
		inherited = nil
		sub.Begin()
		child.Run(sub)
		sub.Farewell()
		return sub.Status()
	}
	return in.process.Spawn(spec)
}

// Lend returns the open stream that a name such as SYS$OUTPUT or TT: leads to,
// for a subprocess to use, or nil. The name would mean nothing there.
func (c *Call) Lend(name string) device.Stream {
	stream := c.Files().Stream(strings.TrimSuffix(syntax.Upcase(name), ":"))
	if name == "" || stream == nil {
		return nil
	}
	return device.Borrow(stream)
}

// Execute runs a command whose substitutions have been made, within another
// command. It shows any message and sets $STATUS, but ON does not see a
// failure. An error is an order to stop, which the caller must return. After a
// jump to a label that is [Done].
func (in *Interp) Execute(command string) error {
	if in.nesting == syntax.MaxNesting {
		return status.COMPLX
	}
	l := in.level
	gosubs := len(l.gosubs)
	in.nesting++
	l.jumped = false
	err := in.settle(in.compiled(command)(), builtInStreams)
	if len(l.gosubs) > gosubs {
		err = in.awaitReturn(l)
	} else if l.jumped {
		err = Done
	}
	in.nesting--
	if err == signalFailed {
		return nil
	}
	if stopped := in.process.Stopped(); err == nil && stopped != nil {
		return stopped
	}
	return err
}

// withinCommand stands for the place to which a GOSUB returns, if that is the
// middle of a command.
const withinCommand = -1

// awaitReturn runs the lines that a GOSUB has just gone to, up to their RETURN.
func (in *Interp) awaitReturn(l *level) error {
	latest := &l.gosubs[len(l.gosubs)-1]
	current, next := l.current, latest.back
	latest.back = withinCommand
	err := in.runCommands(l)
	if l.next != withinCommand {
		return cmp.Or[error](err, Done)
	}
	l.current, l.next = current, next
	return nil
}

// Conclude ends a part of a command as [Interp.Execute] does, given its outcome
// and the failure, if any, to close its files.
func (in *Interp) Conclude(outcome, failure error) error {
	err := in.withFailure(outcome, failure, builtInStreams)
	if isStop(err) {
		return err
	}
	err = in.settle(err, builtInStreams)
	if err == signalFailed {
		return nil
	}
	return err
}

// Outcome returns what a verb returns when $STATUS already is its result.
func (in *Interp) Outcome() error {
	if in.Status().OK() {
		return in.Status()
	}
	return signalFailed
}

// Perform runs work as the outermost command of a subprocess.
func (in *Interp) Perform(work Op) {
	l := newLevel(in, in.newProgram(nil), nil)
	l.kind, in.level = commandLevel, l
	err := work()
	in.level = l.outer
	l.actionMemory.release(in.process)
	in.settleOutermost(in.levelOutcome(l, err))
}
