package device

import (
	"context"
	"os"
	"time"

	"dclsh/executive/host"
	"dclsh/executive/status"
)

// Terminal is the system's view of the far end of a login: the standard
// streams of the program that logged in, whether or not they are a tty. All
// the processes of a job share it, so its methods are safe for concurrent use.
//
// Output is batched. It needs no Flush to appear, nor to stay in order with
// reads and host programs.
type Terminal interface {
	// Launcher starts host programs at the far end, where a nil file in a
	// [host.Program] means the caller's own.
	host.Launcher

	// Name is the device name, such as FTA3:, which is unique in the system.
	Name() string
	// Facts describes the far end as it is now.
	Facts() TerminalFacts

	// Input is the caller's standard input.
	Input() TerminalStream
	// Output is the caller's standard output.
	Output() TerminalStream
	// ErrorOutput is the caller's standard error. It is the very same value
	// as Output when the two lead to one place.
	ErrorOutput() TerminalStream

	// Read returns a line of standard input, [status.EOF] at its end, or
	// [status.TMO] when the time is up. If ctx ends first it returns the cause.
	Read(ctx context.Context, options ReadOptions) (string, error)
	// Flush returns once all output has reached the caller.
	Flush(ctx context.Context) error
	// Broadcast shows text between the lines of other output and keeps a
	// half-typed line. It removes control codes and never waits. It reports
	// false if there is no tty, or if the terminal does not want the class.
	Broadcast(message Broadcast) bool
	// Descriptor returns a copy of the caller's descriptor n, which is what
	// /dev/fd/n means to the job. The caller of Descriptor closes it.
	Descriptor(ctx context.Context, n int) (*os.File, error)

	// Handle replaces the handlers, and returns the former ones.
	Handle(handlers Handlers) (former Handlers)
	// HungUp is closed when the far end has gone, or its output is read no
	// more. Whoever made the job deletes it then.
	HungUp() <-chan struct{}

	// History returns the commands that the account has typed.
	History(username string) History
	// Settings returns what SET TERMINAL and SET BROADCAST have chosen.
	Settings() TerminalSettings
	// Configure changes the settings.
	Configure(change func(*TerminalSettings))
}

// TerminalFacts describes the far end of a login.
type TerminalFacts struct {
	// InputTTY, OutputTTY and ErrorTTY tell which standard streams are a tty.
	InputTTY, OutputTTY, ErrorTTY bool
	// OnePlace is set when standard output and error are the same file.
	OnePlace bool
	// Color is set when standard output takes colour: it is a capable tty,
	// and NO_COLOR is not set.
	Color bool
	// Width and Height are the size of the screen. They are 80 and 24 where
	// there is none, and SET TERMINAL overrides them.
	Width, Height int
	// Type is the caller's TERM variable.
	Type string
}

// TerminalStream is one of the three standard streams of a [Terminal]. Get on
// any of them reads standard input, and Put on the input writes standard
// output, so the input stream serves as the device TT:. Close only flushes.
type TerminalStream interface {
	Stream
	Raw
	// Terminal returns the terminal that the stream belongs to.
	Terminal() Terminal
	// Number is the stream's descriptor at the far end: 0, 1 or 2.
	Number() int
	// PutMessage writes a line of a message, in the colour of its severity
	// where the stream takes colour.
	PutMessage(ctx context.Context, line string, severity status.Severity) error
}

// ReadOptions says how [Terminal.Read] reads a line. Only Timeout has any
// effect when standard input is not a tty.
type ReadOptions struct {
	// Prompt is shown before the line.
	Prompt string
	// Command marks a DCL command line. Tab completes it. Ctrl-Z, and a Ctrl-Y
	// that is not heeded, drop it and give [status.CANCEL]; only Ctrl-D gives
	// the end of file.
	Command bool
	// Recall names the account whose history the arrow keys show, and that
	// the line joins. There is no history if it is empty.
	Recall string
	// Keypad holds the key definitions in force, if any.
	Keypad *Keypad
	// NoEcho hides what is typed, and keeps it out of the history.
	NoEcho bool
	// SingleKey returns the first key pressed, without showing it.
	SingleKey bool
	// Timed limits the wait to Timeout, which may be zero.
	Timed   bool
	Timeout time.Duration
}

// Handlers are called for what happens at a terminal. Any of them may be nil.
type Handlers struct {
	// Interruptible reports whether Ctrl-Y and Ctrl-C are heeded now. If it
	// is nil they are.
	Interruptible func() bool
	// Interrupt is called on another goroutine for Ctrl-Y, Ctrl-C or SIGINT,
	// after the terminal has echoed the key. A Read in progress loses its
	// line, and starts again unless Interrupt has ended its context. With no
	// handler the terminal hangs up.
	Interrupt func()
	// Status is called on another goroutine for Ctrl-T. It returns the line
	// to show, or nothing.
	Status func() string
	// Complete is called for Tab with the text before the cursor. It runs
	// inside Read, on the goroutine of the process that reads.
	Complete func(ctx context.Context, text string) Completion
}

// Completion is what the end of a partly typed command may become.
type Completion struct {
	// Start is the offset of the first byte that a candidate replaces.
	Start int
	// Candidates are in the order in which they are listed.
	Candidates []Candidate
}

// Candidate is one way to complete a word.
type Candidate struct {
	// Text replaces the word.
	Text string
	// Suffix follows Text when this is the only candidate.
	Suffix string
}

// History is the list of commands that RECALL and the arrow keys show. It
// lasts between logins, and refuses any command that holds a password.
type History interface {
	// Lines returns the commands, oldest first.
	Lines() []string
	// Add appends a command.
	Add(line string)
	// Erase forgets every command.
	Erase() error
	// Offer puts a line at the next command prompt, ready to be edited.
	Offer(line string)
}

// TerminalSettings are the characteristics of a terminal that a job can
// change. The zero value is how a terminal starts.
type TerminalSettings struct {
	NoEcho            bool
	NoLineEditing     bool
	Overstrike        bool
	Uppercase         bool
	NoWrap            bool
	NoBroadcast       bool
	ApplicationKeypad bool
	// Width and Page override the size of the screen unless they are zero.
	Width, Page int
	// Muted holds the classes that SET BROADCAST has turned off.
	Muted BroadcastClass
	// OpenVMSKeys gives the editing keys their meanings on OpenVMS.
	OpenVMSKeys bool
	// DeviceType, Speed, Parity and the fills are only kept, for SHOW TERMINAL.
	DeviceType, Parity                                string
	InputSpeed, OutputSpeed, LinefeedFill, ReturnFill int

	toggled uint64 // Each [Characteristic] without a field that is not as it started.
}

// Broadcast is a message that arrives at a terminal unasked.
type Broadcast struct {
	Class BroadcastClass
	// Text may hold several lines.
	Text string
	// Bells is how often to ring the bell first.
	Bells int
}

// BroadcastClass is a set of the kinds of broadcast.
type BroadcastClass uint32

// The classes of broadcast. USER1 to USER16 follow BroadcastUser1 bit by bit.
const (
	BroadcastDCL BroadcastClass = 1 << iota
	BroadcastGeneral
	BroadcastMail
	BroadcastOperator
	BroadcastPhone
	BroadcastQueue
	BroadcastShutdown
	BroadcastUrgent
	BroadcastUser1
)
