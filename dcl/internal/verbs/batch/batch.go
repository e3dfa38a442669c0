// Package batch holds the commands that enter batch jobs, and that show and
// control them and their queues.
package batch

import (
	"slices"
	"strconv"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/queue"
	"dclsh/executive/status"
)

const noPrinters = "There are no print queues."

// Verbs returns the package's commands.
func Verbs() []interp.Verb {
	return slices.Concat(
		[]interp.Verb{submitVerb(), synchronizeVerb(), showQueueVerb(), showManagerVerb(), showEntryVerb()},
		entryVerbs(), queueVerbs(), jobVerbs(), absentVerbs(),
	)
}

// absentVerbs are for printers, and for numbering characteristics, which here
// are only words.
func absentVerbs() (verbs []interp.Verb) {
	for _, name := range []string{
		"ASSIGN/QUEUE", "DEASSIGN/QUEUE", "DEFINE/FORM", "DELETE/FORM", "SHOW QUEUE/FORM",
		"DEFINE/CHARACTERISTIC", "DELETE/CHARACTERISTIC", "SHOW QUEUE/CHARACTERISTICS",
	} {
		verbs = append(verbs, interp.Verb{Syntax: cld.Syntax{Name: name, Absent: true}})
	}
	return verbs
}

// A request is one command, with the queue manager that it is addressed to.
type request struct {
	*interp.Call
	manager *queue.Manager
}

// managed makes a command that the queue manager carries out, and that is an
// image of the given name on OpenVMS.
func managed(image string, run func(request) error, syntax cld.Syntax) interp.Verb {
	withManager := func(c *interp.Call) error {
		if c.Site().Queues == nil {
			return status.JOBQUEDIS
		}
		return run(request{c, c.Site().Queues})
	}
	return interp.Verb{Syntax: syntax, Image: image, Success: status.JBCNORMAL.Inhibit(), Run: withManager}
}

func (r request) queueName(text string) string { return queue.Translate(r.Process(), text) }

// unsigned reads a decimal number, and reports whether text is one.
func unsigned(text string) (uint32, bool) {
	number, err := strconv.ParseUint(strings.TrimSpace(text), 10, 32)
	return uint32(number), err == nil
}

// eachEntry acts on each job of a list of entry numbers. A job that is not in
// the named queue counts as missing, unless the name is empty.
func (r request) eachEntry(
	numbers cld.List, in string, act func(queue.Entry) error, explain func(entry string, err error) error,
) {
	in = r.queueName(in)
	for _, number := range numbers {
		e, err := r.manager.Entry(r.Process(), queue.EntryNumber(number.Number))
		if err == nil && in != "" && e.Queue != in && e.Origin != in {
			err = status.NOSUCHENT
		}
		if err == nil {
			err = act(e)
		}
		if err != nil {
			r.Report(explain(number.Text, err))
		}
	}
}
