package lexicals

import (
	"dclsh/executive"
	"dclsh/executive/queue"
	"dclsh/executive/uaf"
)

// Env is what a lexical function sees of the interpreter that calls it.
type Env interface {
	// Symbol returns the value of a symbol, or the zero Value.
	Symbol(name string) Value
	// SetSymbol changes the symbol of that name that is in view, or else
	// makes a local one.
	SetSymbol(name string, value Value) error
	// State returns what the functions remember for this process.
	State() *State
	// Process returns the process that the interpreter runs in.
	Process() *executive.Process
	// Accounts returns the system's accounts and identifiers.
	Accounts() *uaf.File
	// Queues returns the system's queue manager.
	Queues() *queue.Manager
	// Interpreter returns what F$ENVIRONMENT reports.
	Interpreter() Interpreter
	// Verification returns the settings of SET VERIFY.
	Verification() Verification
	// SetVerification changes them.
	SetVerification(Verification)
}

// State is what lexical functions remember between calls in one process. The
// zero State is ready for use.
type State struct {
	searches searchState
	scans    scanState
	queues   queueState
	devices  deviceState
	// quadwords is nil until F$FAO has made a descriptor.
	quadwords *quadwords
}

// Push starts a procedure level, which sees none of its callers' searches.
func (s *State) Push() {
	s.searches.outer = append(s.searches.outer, s.searches.streams)
	s.searches.streams = nil
}

// Pop ends the level that Push started, and resumes its caller's searches.
func (s *State) Pop() {
	for _, stream := range s.searches.streams {
		stream.memory.release()
	}
	last := len(s.searches.outer) - 1
	s.searches.streams, s.searches.outer[last] = s.searches.outer[last], nil
	s.searches.outer = s.searches.outer[:last]
}

// A charge is what one search or walk has taken from PGFLQUOTA, for as long as
// it waits for its next call. The zero value is nothing.
type charge struct {
	process *executive.Process
	bytes   int
}

// resize makes the charge so many bytes. If it cannot, the charge stays as it was.
func (c *charge) resize(p *executive.Process, bytes int) error {
	if bytes > c.bytes {
		if err := p.ChargeMemory(bytes - c.bytes); err != nil {
			return err
		}
	} else if bytes < c.bytes {
		p.RefundMemory(c.bytes - bytes)
	}
	c.process, c.bytes = p, bytes
	return nil
}

func (c *charge) release() {
	if c.bytes > 0 {
		c.process.RefundMemory(c.bytes)
		c.bytes = 0
	}
}
