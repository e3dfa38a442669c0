package language

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"
	"unsafe"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/symbols"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
	"dclsh/lexicals"
)

func recordVerbs() []interp.Verb {
	return []interp.Verb{{
		Syntax: cld.Syntax{
			Name: "READ", Example: recordExample, Data: cld.MayReadData,
			Help: `Reads a record into a local symbol, as a string and unchanged.

The name is one that OPEN made, or SYS$INPUT, SYS$COMMAND or SYS$PIPE.`,
			Params: []cld.Param{channelParam(), {Name: "symbol", Kind: cld.SymbolName, Role: cld.AssignedSymbol}},
			Qualifiers: slices.Concat([]cld.Qualifier{
				{
					Name: "END_OF_FILE", Kind: cld.Label, Positive: true,
					Help: "Goes to a label when there are no more records.",
				},
				errorQualifier(),
				{
					Name: "PROMPT", Kind: cld.Text, Optional: true,
					Help: "Gives the prompt that a terminal shows, in place of Data:.",
				},
				{
					Name: "TIME_OUT", Kind: cld.Number,
					Help: "Fails with TMO if a terminal, a mailbox or a locked record has given nothing after so " +
						"many seconds.",
				},
				{
					Name: "WAIT",
					Help: "Waits for a message in a mailbox, which is the default. /NOWAIT gives end of file if " +
						"there is none. /WAIT also waits for a locked record, where the default is to fail.",
				},
			}, keyQualifiers()),
		},
		Compile: compileRead, Computed: "KEY",
	}, {
		Syntax: cld.Syntax{
			Name: "WRITE", Example: recordExample,
			Help: `Writes the values of expressions as one record.

The name is one that OPEN made, or SYS$OUTPUT or SYS$ERROR. Qualifiers come before the expressions.`,
			Params: []cld.Param{channelParam(), {Name: "expression", Prompt: "Expression", Kind: cld.Expressions}},
			Qualifiers: slices.Concat([]cld.Qualifier{
				errorQualifier(), endQualifier(),
				{
					Name: "WAIT",
					Help: "Waits until the record has been read from a mailbox. By default it is only queued.",
				},
				{
					Name: "UPDATE",
					Help: "Replaces the record that was read last, in a file that was opened /READ/WRITE. In a " +
						"sequential file it must keep its length.",
				},
			},
				cld.Ignore("Every record may be as long as a symbol.", "SYMBOL")),
		},
		Compile: compileWrite,
	}, {
		Syntax: cld.Syntax{
			Name: "INQUIRE", Data: cld.MayReadData,
			Help: `Asks for a line from SYS$COMMAND, and assigns it to a symbol.

The answer is treated as the text after := is: it is put in capitals and its blanks are compressed, except within
quotes, and symbols between apostrophes are replaced. READ keeps an answer as it was typed.`,
			Params: []cld.Param{
				{Name: "symbol", Kind: cld.SymbolName, Role: cld.AssignedSymbol},
				{Name: "prompt", Kind: cld.Text, Optional: true, Help: "The default is the symbol's name."},
			},
			Qualifiers: []cld.Qualifier{
				{Name: "GLOBAL", Help: "Makes the symbol global."},
				{Name: "LOCAL", Help: "Makes the symbol local, which is the default."},
				{Name: "PUNCTUATION", Help: "Adds a colon and a blank to the prompt, which is the default."},
			},
			Conflicts: [][]string{{"GLOBAL", "LOCAL"}},
			Example: `$ ! On a terminal
$ INQUIRE ANSWER "Carry on (Y/N)"
$ IF .NOT. ANSWER THEN EXIT`,
		},
		Control: inquire,
	}}
}

// branch compiles a qualifier that names a label. It returns nil if that was not given.
func branch(c *interp.Compiler, command *cld.Command, qualifier string) interp.Op {
	if !command.Has(qualifier) {
		return nil
	}
	return c.Jump(command.Text(qualifier), status.USGOTO)
}

// orBranch takes a label, if there is one, in place of a failure.
func orBranch(in *interp.Interp, err error, label interp.Op) error {
	if label == nil || interp.IsSignal(err) {
		return err
	}
	in.SetStatus(status.Of(err))
	return label()
}

func symbolName(text string) (string, error) {
	name := syntax.Upcase(text)
	switch {
	case !syntax.IsName(name):
		return "", status.IVSYMB.At(name)
	case len(name) > syntax.MaxName:
		return "", status.SYMLNG
	}
	return name, nil
}

// compileTarget checks a symbol's name now, or at each run if it is computed.
func compileTarget(c *interp.Compiler, text string) (func() *symbols.Slot, error) {
	name, err := symbolName(text)
	if syntax.HasHole(text) {
		return c.Target(text)
	}
	if err != nil {
		return nil, err
	}
	return c.Target(name)
}

func compileRead(c *interp.Compiler, command *cld.Command) (interp.Op, error) {
	target, err := compileTarget(c, command.Param(1))
	if err != nil {
		return nil, err
	}
	in, channel := c.Interp, strings.TrimSuffix(command.Param(0), ":")
	atEnd, onError, noWait := branch(c, command, "END_OF_FILE"), branch(c, command, "ERROR"), command.Negated("WAIT")
	options := device.ReadOptions{
		Prompt: "Data:\t", Timed: command.Has("TIME_OUT"),
		Timeout: time.Duration(max(command.Int("TIME_OUT", 0), 0)) * time.Second,
	}
	if command.Given("PROMPT") {
		options.Prompt = command.Text("PROMPT")
	}
	read := &recordRead{in: in, options: options, noWait: noWait}
	if err := read.compileKeys(c, command); err != nil {
		return nil, err
	}
	success, deletes := status.CLINormal, command.Has("DELETE")
	if deletes {
		success = status.RMSNormal
	}
	return func() error {
		stream := in.Files().Stream(channel)
		record, err := read.from(stream)
		if err == nil {
			err = in.Symbols().Set(target(), symbols.Local, lexicals.Str(record))
		}
		if err == nil && deletes {
			err = deleteRecord(in, stream)
		}
		switch {
		case err == nil:
			in.SetStatus(success)
			return nil
		case atEnd != nil && errors.Is(err, status.EOF):
			in.CatchEnd()
			return atEnd()
		}
		return orBranch(in, err, onError)
	}, nil
}

// A recordRead is what a READ command asks for.
type recordRead struct {
	in      *interp.Interp
	options device.ReadOptions
	noWait  bool
	keyedRead
}

func (r *recordRead) from(stream device.Stream) (record string, err error) {
	if file, onDisk := stream.(*rms.File); onDisk {
		return r.fromFile(file)
	}
	if stream == nil {
		return "", status.UNDFIL
	}
	if r.key != nil {
		return "", status.RAC
	}
	if box, ok := device.Base(stream).(device.Mailbox); ok && r.noWait && box.Info().Messages == 0 {
		return "", status.EOF
	}
	return readResumably(r.in, stream, r.options)
}

func readResumably(in *interp.Interp, stream device.Stream, options device.ReadOptions) (record string, err error) {
	err = in.Resumable(func() (err error) {
		record, err = in.Read(stream, options)
		return err
	})
	return record, err
}

func compileWrite(c *interp.Compiler, command *cld.Command) (interp.Op, error) {
	channel, text := command.Param(0), command.Param(1)
	items, err := c.Record(text)
	if err != nil {
		return nil, err
	}
	in, onError, update := c.Interp, branch(c, command, "ERROR"), command.Has("UPDATE")
	write := writeRecord
	if command.Has("WAIT") {
		write = writeAndWait
	}
	return func() error {
		stream := in.Files().Stream(channel)
		if stream == nil {
			return orBranch(in, status.UNDFIL, onError)
		}
		record, err := items(in.Scratch())
		if err != nil {
			return err
		}
		success, err := write(in, stream, textFor(stream, record), update)
		if err != nil {
			return orBranch(in, err, onError)
		}
		in.SetStatus(success)
		return nil
	}, nil
}

// A waitingWriter is a mailbox, whose writer can wait for the reader.
type waitingWriter interface {
	AwaitReader(ctx context.Context) error
}

func writeAndWait(in *interp.Interp, stream device.Stream, record string, update bool) (status.Status, error) {
	success, err := writeRecord(in, stream, record, update)
	if box, isMailbox := device.Base(stream).(waitingWriter); isMailbox && err == nil {
		err = in.Resumable(func() error { return box.AwaitReader(in.Context()) })
	}
	return success, err
}

// textFor returns a record as a string. A sequential file copies it at once and
// never waits, so it can be lent the bytes themselves.
func textFor(stream device.Stream, record []byte) string {
	if file, onDisk := stream.(*rms.File); onDisk && file.Organization() == keyed.Sequential {
		return unsafe.String(unsafe.SliceData(record), len(record))
	}
	return string(record)
}

// maxUnanswered is how often INQUIRE takes the end of its input as an empty
// answer, as it does in a batch job. After that it fails, or a menu would ask for ever.
const maxUnanswered = 100

func inquire(c *interp.Call, in *interp.Interp) error {
	if c.Restricted() == interp.Captive {
		return status.CAPTINQ
	}
	name, err := symbolName(c.Param(0))
	if err != nil {
		return err
	}
	prompt := c.Param(1)
	if len(c.Params(1)) == 0 {
		prompt = name
	}
	if c.Flag("PUNCTUATION", true) {
		prompt += ": "
	}
	source := c.Files().Standard(rms.Command)
	answer, ended := readResumably(in, source, device.ReadOptions{Prompt: prompt, Keypad: c.Keypad()})
	if ended != nil && !errors.Is(ended, status.EOF) {
		return ended
	}
	answer, _ = syntax.CutComment(answer)
	answer, err = in.Substitute(answer)
	if err != nil {
		return err
	}
	if _, typed := device.Base(source).(device.TerminalStream); typed && ended == nil && in.Settings.Verify {
		if err := c.Print(answer); err != nil {
			return err
		}
	}
	err = in.Symbols().Set(in.Symbols().Slot(name), symbolKind(c), lexicals.Str(syntax.Literal(answer)))
	if ended != nil && !c.Interactive() && in.Unanswered() > maxUnanswered {
		return ended
	}
	return err
}
