package language

import (
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// inheritanceQualifiers are those that SPAWN and PIPE share.
func inheritanceQualifiers() []cld.Qualifier {
	return []cld.Qualifier{
		{Name: "SYMBOLS", Help: "Copies the symbols to the subprocess, which is the default."},
		{
			Name: "LOGICAL_NAMES",
			Help: "Copies the process logical names, which is the default. The job table is always shared.",
		},
		{
			Name: "PRIVILEGES", Kind: cld.OneOf, Positive: true,
			Help: "Says which privileges the subprocess is authorized for.",
			Keywords: []cld.Keyword{
				{Name: "CURRENT", Help: "Those that are enabled now, which is the default."},
				{Name: "AUTHORIZED", Help: "Those that the parent is authorized for."},
			},
		},
		{Name: "TRUSTED", Help: "Allows the command in the procedure of a captive account."},
	}
}

func spawnVerbs() []interp.Verb {
	return []interp.Verb{{
		Syntax: cld.Syntax{
			Name: "SPAWN",
			Help: `Runs a command in a subprocess, or with no command gives the subprocess the terminal.

The subprocess gets copies of the symbols, logical names, default directory and privileges, and nothing is copied
back. It runs no login procedure, shares the job's quotas, and ends when its parent does. After a wait, $STATUS is its
final status.`,
			Params: []cld.Param{{Name: "command", Kind: cld.Rest, Role: cld.InnerCommand, Optional: true}},
			Qualifiers: slices.Concat([]cld.Qualifier{
				{Name: "WAIT", Help: "Waits for the subprocess to end, which is the default."},
				{Name: "LOG", Help: "Says when the subprocess starts and when control returns, which is the default."},
				{
					Name: "PROCESS", Kind: cld.ProcessName, Positive: true,
					Help: "Names the subprocess. The default is USERNAME_n.",
				},
				{
					Name: "INPUT", Kind: cld.File, Positive: true,
					Help: "Gives a file of commands, which run after the one on the line, or an open stream such as" +
						" SYS$COMMAND. The default type is .COM.",
				},
				{
					Name: "OUTPUT", Kind: cld.File, Positive: true,
					Help: "Gives a file or an open stream for the output. The default type is .LOG.",
				},
				{Name: "NOTIFY", Help: "Tells the terminal when a subprocess of /NOWAIT has ended."},
				{
					Name: "PROMPT", Kind: cld.Text, Optional: true, Positive: true,
					Help: "Gives the subprocess its own prompt.",
				},
				{Name: "CARRIAGE_CONTROL", Help: "Is as for SET PROMPT."},
				{Name: "KEYPAD", Help: "Copies the key definitions, which is the default."},
				{
					Name: "CLI", Kind: cld.OneOf, Keywords: []cld.Keyword{{Name: "DCL"}},
					Help: "Names the command interpreter, which can only be DCL.",
				},
			}, inheritanceQualifiers(), cld.Refuse("Command tables are images for OpenVMS.", "TABLE")),
			Example: `$ PLACE = "a subprocess"
$ SPAWN/NOLOG WRITE SYS$OUTPUT "Hello from ", PLACE
Hello from a subprocess`,
		},
		Control: spawn,
		Inner: func(command *cld.Command) []syntax.Stmt {
			if command.Negated("WAIT") || command.Has("INPUT") {
				return nil
			}
			return []syntax.Stmt{syntax.Parse(syntax.Text{Raw: spawnedCommand(command)})}
		},
	}}
}

// maySpawn reports why the process may not make a subprocess, if it may not.
func maySpawn(c *interp.Call) error {
	switch {
	case c.Restricted() == interp.Captive && !c.Has("TRUSTED"):
		return status.CAPTSPAWN
	case !c.Process().Has(security.TMPMBX, security.PRMMBX):
		return status.NOPRIV
	}
	return nil
}

// inheritance returns a subprocess that writes where its parent does.
func inheritance(in *interp.Interp, qualifiers cld.List) (executive.Spec, interp.Child) {
	files := in.Files()
	return executive.Spec{
		CopyNames:         qualifiers.Flag("LOGICAL_NAMES", true),
		InheritAuthorized: qualifiers.Text("PRIVILEGES") == "AUTHORIZED",
		Streams: executive.Streams{
			Input:   device.Borrow(files.Standard(rms.Input)),
			Output:  device.Borrow(files.Standard(rms.Output)),
			Error:   device.Borrow(files.Standard(rms.Error)),
			Command: device.Borrow(files.Standard(rms.Command)),
		},
	}, interp.Child{Settings: in.Settings, NoSymbols: qualifiers.Negated("SYMBOLS")}
}

func spawn(c *interp.Call, in *interp.Interp) error {
	if err := maySpawn(c); err != nil {
		return err
	}
	waited := c.Flag("WAIT", true)
	if c.Has("NOTIFY") && (waited || c.Process().Mode() != executive.InteractiveMode) {
		return status.NOTIFY
	}
	spec, child := spawnSpec(c, in, waited)
	if err := c.Process().CheckFiles(spec); err != nil {
		return err
	}
	command, reads := spawnedCommand(c.Command), c.Has("INPUT") || c.Param(0) == ""
	// The child starts only when the parent has spoken, so that their lines come in order.
	ready := make(chan struct{})
	listens := waited && c.Process().HasTerminal()
	child.Run = func(sub *interp.Interp) {
		if c.Flag("LOG", true) {
			resume := sub.Process().Waiting()
			<-ready
			resume()
		}
		if listens {
			sub.Listen()
		}
		if command != "" {
			sub.Perform(func() error { return sub.Execute(command) })
		}
		if reads && sub.Ending() == interp.NotEnded {
			sub.ReadCommands()
		}
	}
	process, err := in.Spawn(spec, child)
	if err != nil {
		return err
	}
	if c.Flag("LOG", true) {
		c.Report(status.SPAWNED.With(process.Name()))
		if waited {
			c.Report(status.ATTACHED.With(process.Name()))
		}
	}
	close(ready)
	if !waited {
		return nil
	}
	return awaitChild(c, in, process, listens)
}

// spawnedCommand returns the parameter of SPAWN, without any quotes round the whole of it.
func spawnedCommand(command *cld.Command) string {
	text := syntax.TrimBlanks(command.Param(0))
	if word, rest := syntax.FirstWord(text); strings.HasPrefix(word, `"`) && rest == "" {
		return syntax.Unquote(word)
	}
	return text
}

func spawnSpec(c *interp.Call, in *interp.Interp, waited bool) (executive.Spec, interp.Child) {
	spec, child := inheritance(in, c.List)
	spec.Name, spec.EarlyOutput = c.Text("PROCESS"), true
	switch {
	case c.Has("INPUT"):
		input := lendInput(c, waited)
		spec.Input, spec.Streams.Input, spec.Streams.Command = c.Text("INPUT"), input, input
	case !waited:
		// The parent goes on reading its own input.
		spec.Streams.Input, spec.Streams.Command = device.Null{}, device.Null{}
	case c.Param(0) == "" || c.Interactive():
		spec.Streams.Input = spec.Streams.Command
	}
	if c.Has("OUTPUT") {
		spec.Output, spec.Streams.Output, spec.Streams.Error = c.Text("OUTPUT"), c.Lend(c.Text("OUTPUT")), nil
	}
	if terminal := c.Terminal(); c.Has("NOTIFY") && terminal != nil {
		spec.Ended = func(info *executive.Info) {
			text := "Subprocess " + info.Name + " has completed"
			terminal.Broadcast(device.Broadcast{Class: device.BroadcastDCL, Text: text, Bells: 1})
		}
	}
	if c.Has("PROMPT") {
		child.Settings.Prompt = interp.DefaultPrompt
		if len(c.Values("PROMPT")) > 0 {
			child.Settings.Prompt = c.Text("PROMPT")
		}
	}
	child.Settings.NoCarriageControl = !c.Flag("CARRIAGE_CONTROL", !in.Settings.NoCarriageControl)
	if c.Negated("KEYPAD") {
		child.Settings.Keypad = device.Keypad{}
	}
	return spec, child
}

// lendInput returns the parent's stream that /INPUT names, or nil for a file. A
// parent that does not wait goes on reading its own procedure, and keeps that.
func lendInput(c *interp.Call, waited bool) device.Stream {
	lent := c.Lend(c.Text("INPUT"))
	base, files := device.Base(lent), c.Files()
	own := base == device.Base(files.Standard(rms.Input)) || base == device.Base(files.Standard(rms.Command))
	if _, terminal := base.(device.TerminalStream); own && !terminal && !waited {
		return device.Null{}
	}
	return lent
}

// awaitChild hibernates until the subprocess ends or gives the terminal back.
func awaitChild(c *interp.Call, in *interp.Interp, child *executive.Process, hadTerminal bool) error {
	err := c.Process().HandOver(child)
	if hadTerminal {
		in.Listen()
	}
	if err != nil {
		child.Delete(status.EXITFORCED)
		return err
	}
	if c.Flag("LOG", true) {
		c.Report(status.RETURNED.With(c.Process().Name()))
	}
	if !child.Ended() {
		return nil
	}
	in.SetStatus(child.FinalStatus())
	if hadTerminal && c.Status().Matches(status.CONTROLY) {
		// The key was meant for whatever is running, and that includes a loop of SPAWNs.
		c.Process().Interrupt()
		return interp.Done
	}
	// As on OpenVMS, a failure that is not marked as shown is shown again here.
	return c.Status()
}
