// Package operator is REQUEST, which writes to the operators, and REPLY, with
// which they answer, write to terminals and look after the log.
package operator

import (
	"cmp"
	"fmt"
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/operator"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

const maxText = 511

// Verbs returns the commands of this package.
func Verbs() []interp.Verb { return []interp.Verb{requestVerb(), replyVerb()} }

func classKeywords() (keywords []cld.Keyword) {
	uses := map[string]string{
		"CENTRAL":  "Also hears of failed jobs and of queues that stop.",
		"PRINTER":  "Also hears of failed jobs and of queues that stop.",
		"SECURITY": "Also hears of failed logins.",
	}
	for _, name := range operator.ClassNames() {
		help := cmp.Or(uses[name], "Hears the requests to this class.")
		keywords = append(keywords, cld.Keyword{Name: name, Help: help})
	}
	return keywords
}

// classesOf returns the classes that a qualifier lists, or with no list all of them.
func classesOf(c *interp.Call, qualifier string) (classes operator.Classes) {
	for _, name := range c.Values(qualifier).Texts() {
		classes |= 1 << slices.Index(operator.ClassNames(), name)
	}
	return cmp.Or(classes, operator.All)
}

func checkText(c *interp.Call) error {
	if len(c.Param(0)) > maxText {
		return status.LIMIT.With("the length of the message", maxText)
	}
	return nil
}

func requestVerb() interp.Verb {
	return interp.Verb{Run: request, Image: "REQUEST", Syntax: cld.Syntax{
		Name: "REQUEST", Data: cld.IgnoresData, WasAbsent: true,
		Help: "Shows a message at operators' terminals, and writes it to SYS$MANAGER:OPERATOR.LOG.",
		Example: `$ REQUEST "The night run has started"
$ REQUEST/REPLY/TO=TAPES "Please load MONDAY"
%OPCOM-S-NOPERATOR, no operator coverage`,
		Params: []cld.Param{{Name: "message-text", Prompt: "Message", Help: "The message, of up to 511 characters."}},
		Qualifiers: []cld.Qualifier{
			{Name: "REPLY", Help: "Waits for an answer, if an operator has seen the request. Ctrl-Y can cancel it."},
			{
				Name: "TO", Kind: cld.OneOf, Keywords: classKeywords(), List: true, Positive: true,
				Help: "Chooses the classes of operator. The default is all of them.",
			},
		},
	}}
}

func request(c *interp.Call) error {
	if err := checkText(c); err != nil {
		return err
	}
	p, center, to := c.Process(), c.Site().Operator(), classesOf(c, "TO")
	if !c.Has("REPLY") {
		defer p.Waiting()()
		_, err := center.Tell(p.System(), to, p.Username(), c.Param(0))
		return err
	}
	asked, shown, err := center.Ask(p, to, c.Param(0))
	switch {
	case shown:
		if err != nil {
			// A full disk may be just what the operator is asked about.
			c.Report(status.NOTLOGGED.Because(err))
		}
		c.Report(status.OPRNOTIF.With(vmstime.FormatClock(p.Now())))
		err = c.Resumable(func() error { return awaitOutcome(c, asked) })
	case err == nil:
		err = status.NOPERATOR.With()
	}
	withdrawn := center.Withdraw(p, asked)
	return cmp.Or(err, withdrawn)
}

func awaitOutcome(c *interp.Call, asked *operator.Request) error {
	for {
		answers, err := c.Site().Operator().Await(c.Process(), asked)
		if err != nil {
			return err
		}
		for _, answer := range answers {
			c.Report(status.OPREPLY.With(answer.Text))
			err := c.Print(fmt.Sprintf("%s, request %d %s by operator %s",
				vmstime.Format(c.Process().Now()), asked.Number, answer.Outcome, answer.Operator))
			if answer.Outcome == operator.Aborted {
				return status.RQSTABORT
			}
			if answer.Outcome == operator.Completed || err != nil {
				return err
			}
		}
	}
}
