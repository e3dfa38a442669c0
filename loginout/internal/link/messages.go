package link

import (
	"os"
	"syscall"
	"time"

	"dclsh/executive/device"
	"dclsh/executive/host"
	"dclsh/executive/status"
)

// Protocol changes whenever the shape or the meaning of a message does.
const Protocol = 2

// A Message is a pointer to one of the structures that catalogue lists.
type Message any

// catalogue gives each kind of message its number. The first four never
// change, so that any build can refuse any other, or shut it down.
func catalogue() []Message {
	return []Message{
		&Hello{}, &Refused{}, &Shutdown{}, &Stopped{},
		&Login{}, &Accepted{}, &Exit{}, &Output{}, &Notice{}, &Modes{}, &Resize{},
		&Interrupt{}, &StatusKey{}, &Flush{}, &Flushed{}, &Describe{}, &Described{},
		&Read{}, &Cancel{}, &Line{}, &Complete{}, &Completed{},
		&Start{}, &Started{}, &Control{}, &Ended{}, &Status{},
	}
}

// A Call ties replies to their request. The system chooses it.
type Call uint32

// Hello comes before Login.
type Hello struct{ Protocol int }

// Refused answers a Hello with the message for the user.
type Refused struct{ Text string }

// Shutdown, in place of Hello, asks the system to end.
type Shutdown struct{}

// Stopped answers Shutdown with the processes that it ended.
type Stopped struct{ Processes []string }

// Status, in place of Login, asks for a report. That comes as Output, and then Exit.
type Status struct{ Metrics bool }

// Login asks for a job.
type Login struct {
	Job         Job
	Environment host.Environment
	Facts       device.TerminalFacts
	// Input is standard input unless that is a tty. The system reads it
	// directly, which spares a round trip for each line.
	Input *os.File
}

// A Job is what the command line asked for. With neither Procedure nor
// Command, commands come from the terminal.
type Job struct {
	// Procedure is a host path or a file specification, and Parameters are its
	// P1 to P8, exactly as it is to see them.
	Procedure  string
	Parameters []string
	// Command is a command line to run, if it is not nil.
	Command *string
	// Directory is the caller's working directory.
	Directory string

	Authenticate bool // Ask for a user name and password.
	Batch        bool // Run Procedure as a batch job.
	NoCommand    bool // Skip the user's login procedure.
	Traceback    bool // Add the file and line to messages.
	Debug        bool // Run Procedure under the debugger.
}

// Accepted comes before the job starts. Until then a login may be tried again.
type Accepted struct{}

// Exit is the system's last message.
type Exit struct {
	Status status.Status
	Text   string // Why the job did not end by itself, if it did not.
}

// Output is for standard output or standard error.
type Output struct {
	Descriptor int
	Data       []byte
	IsMessage  bool // Data is one line of a message of the given severity.
	Severity   status.Severity
}

// Notice is for the tty itself, wherever standard output leads.
type Notice struct{ Text string }

// Modes are those of the display that the terminal side must undo at its end.
type Modes struct{ NoWrap, ApplicationKeypad bool }

// Resize reports a new size of the window.
type Resize struct{ Width, Height int }

// Interrupt reports Ctrl-Y, Ctrl-C or SIGINT outside a Read.
type Interrupt struct{}

// StatusKey reports Ctrl-T.
type StatusKey struct{}

// Flush asks for Flushed once all earlier output is written.
type Flush struct{ Call Call }

// Flushed answers Flush.
type Flushed struct{ Call Call }

// Describe asks for one of the caller's descriptors.
type Describe struct {
	Call       Call
	Descriptor int
}

// Described answers Describe, with no file if the caller has no such one.
type Described struct {
	Call Call
	File *os.File
}

// Read asks for a line from the tty. It carries all that the editor needs.
type Read struct {
	Call     Call
	Prompt   string
	Initial  string // Text that is already typed.
	History  []string
	Keys     []device.KeyDefinition
	KeyState string
	Timeout  time.Duration

	Command, NoEcho, NoEditing, Overstrike, Uppercase, SingleKey, Timed bool
	// OpenVMSKeys gives the control keys their meanings on OpenVMS.
	OpenVMSKeys bool
}

// Cancel withdraws a Read.
type Cancel struct{ Call Call }

// Line answers Read.
type Line struct {
	Call     Call
	Text     string
	Ending   Ending
	KeyState string
}

// An Ending says how a Read ended.
type Ending uint8

// The endings.
const (
	Entered Ending = iota
	EndOfFile
	Interrupted
	TimedOut
	Abandoned // The Read was cancelled, the tty hung up, or Ctrl-Z dropped a command.
)

// Complete reports Tab during a Read, with the text before the cursor.
type Complete struct {
	Call Call
	Text string
}

// Completed answers Complete.
type Completed struct {
	Call       Call
	Completion device.Completion
}

// Start asks for a host program. Its Call names the program from then on.
type Start struct {
	Call    Call
	Program host.Program
}

// Started answers Start.
type Started struct {
	Call  Call
	Errno syscall.Errno
	Group host.Group
}

// Control acts on a host program.
type Control struct {
	Call   Call
	Action Action
	Value  int // The signal or the niceness.
}

// An Action is a method of [host.Child].
type Action uint8

// The actions.
const (
	Signal Action = iota
	Suspend
	Resume
	Renice
)

// Ended reports that a host program has ended, or was stopped by a key.
type Ended struct {
	Call    Call
	Outcome host.Outcome
}
