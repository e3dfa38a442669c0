// Package operator is OPCOM: it writes SYS$MANAGER:OPERATOR.LOG, shows the same
// messages at operators' terminals, and holds the requests that wait for an answer.
//
// It has no process. Whoever has a message does the work, with the system's rights to the log.
package operator

import (
	"fmt"
	"maps"
	"strconv"
	"strings"
	"sync"
	"time"

	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/vmstime"
)

// Classes is a set of the kinds of operator.
type Classes uint32

// The classes that the system's own messages have, and all of them.
const (
	Central Classes = 1 << iota
	Printer
	Security
	All = ^Classes(0)
)

// ClassNames returns the name of each class, in the order of their bits.
func ClassNames() []string {
	names := []string{
		"CENTRAL", "PRINTER", "SECURITY", "TAPES", "DISKS", "DEVICES", "CARDS", "NETWORK", "CLUSTER",
		"LICENSE", "SOFTWARE",
	}
	for n := range 12 {
		names = append(names, "OPER"+strconv.Itoa(n+1))
	}
	return names
}

// Names returns the names of the classes in the set.
func (c Classes) Names() (names []string) {
	for bit, name := range ClassNames() {
		if c&(1<<bit) != 0 {
			names = append(names, name)
		}
	}
	return names
}

// A Center is the operator communication of one system. The zero value is
// ready, and it is safe for concurrent use.
type Center struct {
	log log

	mu sync.Mutex
	// terminals holds the top process of each job whose terminal is an operator's.
	terminals  map[*executive.Process]Classes
	requests   []*Request
	lastNumber int
}

// Tell logs a message from a user, and shows it to the operators of those classes.
func (c *Center) Tell(system *executive.System, to Classes, from string, lines ...string) (shown bool, err error) {
	heading := fmt.Sprintf("Message from user %s on %s", from, system.Node())
	return c.publish(system, to, append([]string{heading}, lines...)...)
}

func (c *Center) publish(system *executive.System, to Classes, lines ...string) (shown bool, err error) {
	entry := entryOf(system.Now(), lines...)
	c.mu.Lock()
	maps.DeleteFunc(c.terminals, func(login *executive.Process, _ Classes) bool { return login.Ended() })
	terminals := maps.Clone(c.terminals)
	c.mu.Unlock()
	message := device.Broadcast{Class: device.BroadcastOperator, Text: strings.Join(entry, "\n"), Bells: 1}
	for login, classes := range terminals {
		if classes&to != 0 {
			shown = login.Terminal().Broadcast(message) || shown
		}
	}
	return shown, c.log.write(system, entry)
}

// entryOf puts the time above some lines. None of them can become two, or hold a control code.
func entryOf(now time.Time, lines ...string) []string {
	const rule = "%%%%%%%%%%%"
	entry := []string{rule + "  OPCOM  " + vmstime.Format(now) + "  " + rule}
	for _, line := range lines {
		entry = append(entry, oneLine(line))
	}
	return entry
}

func oneLine(text string) string { return device.Printable(strings.ReplaceAll(text, "\n", " ")) }

// nameOf returns how an operator is known: by the terminal, and OPA0 for a job with none.
func nameOf(p *executive.Process) string {
	terminal := "OPA0:"
	if p.Terminal() != nil {
		terminal = p.Terminal().Name()
	}
	return "_" + p.System().Node() + "$" + terminal
}

// Enabled returns the classes of a process's terminal.
func (c *Center) Enabled(p *executive.Process) Classes {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.terminals[p.Master()]
}

// Enable adds classes to a process's terminal, until its job ends.
func (c *Center) Enable(p *executive.Process, classes Classes) error {
	c.setClasses(p, c.Enabled(p)|classes)
	return c.announce(p, "enabled")
}

// Disable takes classes from a process's terminal.
func (c *Center) Disable(p *executive.Process, classes Classes) error {
	c.setClasses(p, c.Enabled(p)&^classes)
	return c.announce(p, "disabled")
}

func (c *Center) setClasses(p *executive.Process, classes Classes) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.terminals == nil {
		c.terminals = map[*executive.Process]Classes{}
	}
	if p.Terminal() != nil {
		c.terminals[p.Master()] = classes
	}
}

func (c *Center) announce(p *executive.Process, change string) error {
	defer p.Waiting()()
	line := fmt.Sprintf("Operator %s has been %s, username %s", nameOf(p), change, p.Username())
	_, err := c.publish(p.System(), All, line)
	return err
}

// StartLog closes the log, and starts another version.
func (c *Center) StartLog(p *executive.Process) error {
	defer p.Waiting()()
	return c.log.restart(p.System(), nameOf(p))
}

// StopLog closes the log. Nothing is logged until [Center.StartLog] or the next boot.
func (c *Center) StopLog(p *executive.Process) error {
	defer p.Waiting()()
	return c.log.stop(p.System(), nameOf(p))
}
