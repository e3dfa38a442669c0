// Package batch holds the commands that enter batch jobs and print jobs, and
// that show and control them, their queues and the forms.
package batch

import (
	"slices"
	"strconv"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/queue"
	"dclsh/executive/status"
)

// Verbs returns the package's commands.
func Verbs() []interp.Verb {
	return slices.Concat(
		[]interp.Verb{submitVerb(), printVerb(), synchronizeVerb()},
		[]interp.Verb{showQueueVerb(), showManagerVerb(), showEntryVerb()},
		entryVerbs(), queueVerbs(), jobVerbs(), formVerbs(), characteristicVerbs(),
	)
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
		err := run(request{c, c.Site().Queues})
		// With its message, a failure is marked as shown when the image ends.
		if bare, ok := err.(status.Status); ok && !bare.OK() && bare != bare.Inhibit() {
			return bare.With()
		}
		return err
	}
	return interp.Verb{Syntax: syntax, Image: image, Success: status.JBCNORMAL.Inhibit(), Run: withManager}
}

// reporting marks a command whose success is not the queue manager's own.
func reporting(verb interp.Verb) interp.Verb {
	verb.Success = status.NORMAL.Inhibit()
	return verb
}

// deleting makes a command that removes the queue, form or characteristic that it names.
func deleting(remove func(*queue.Manager, *executive.Process, string) error, syntax cld.Syntax) interp.Verb {
	syntax.Data = cld.IgnoresData
	syntax.Qualifiers = []cld.Qualifier{{Name: "LOG", Help: "Says so once it is deleted."}}
	return managed("QUEMAN", func(r request) error {
		name := r.queueName(r.Param(0))
		if err := remove(r.manager, r.Process(), name); err != nil {
			return notDeleted(name, err)
		}
		if r.Has("LOG") {
			r.Report(status.QUEUEDELETED.With(name))
		}
		return nil
	}, syntax)
}

// notDeleted makes only a warning of what is not there, so that a clean-up goes on.
func notDeleted(name string, cause error) error {
	missing := []status.Status{status.NOSUCHENT, status.NOSUCHQUE, status.NOSUCHFORM, status.NOSUCHCHAR}
	if slices.Contains(missing, status.Of(cause)) {
		return status.SEARCHFAIL.In(status.FacilityDELETE).With(name).Because(cause)
	}
	return status.NOTDELETED.With(name).Because(cause)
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
