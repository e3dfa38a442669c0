// Package mail is the MAIL command, its utility, and the MIME utility.
package mail

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"dclsh/dcl/internal/budget"
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/help"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/mail"
	"dclsh/executive"
	"dclsh/executive/status"
)

// Verbs returns the commands of this package.
func Verbs() []interp.Verb {
	return []interp.Verb{{Run: runMail, Image: "MAIL", Syntax: cld.Syntax{
		Name: "MAIL", Data: cld.ReadsData, WasAbsent: true,
		Help: "Sends a file as mail, or with no parameters reads the commands of the MAIL utility.\n\n" +
			"Mail for an Internet address needs NETMBX. After any failure the message is in your folder UNSENT.",
		Example: `$ MAIL/SUBJECT="Night run" NL: SYSTEM
$ MAIL NL: NOBODY_AT_ALL
%MAIL-E-NOSUCHUSR, no such user NOBODY_AT_ALL`,
		Params: []cld.Param{
			fileParam(),
			{
				Name: "recipient", Kind: cld.Text, List: true, Optional: true,
				Help: `A user, NODE::USER, "name@host", SMTP%"name@host", a logical name, or "@list" for LIST.DIS.`,
			},
		},
		Qualifiers: slices.Concat(sendQualifiers(),
			cld.Refuse("Mail from outside does not arrive through this command.", "PROTOCOL")),
	}}}
}

func runMail(c *interp.Call) error {
	s, err := newSession(c.Process(), c.Site())
	if err != nil {
		return err
	}
	defer s.memory.Close()
	if c.Param(0) != "" {
		return s.send(c)
	}
	s.defaults = c.List
	if isScreen(c.Input()) {
		if err := s.greet(c); err != nil {
			return err
		}
	}
	return s.converse(c.Site(), "")
}

// Image returns SYS$SYSTEM:MAIL.EXE, which is the utility.
func Image(site interp.Site) executive.Image {
	return func(p *executive.Process) error {
		s, err := newSession(p, site)
		if err != nil {
			return err
		}
		defer s.memory.Close()
		return s.converse(site, p.CommandLine())
	}
}

// Commands returns the declarations of the utility's commands.
func Commands() *cld.Table { return new(session).utility().Table() }

// A session is one run of MAIL.
type session struct {
	service *mail.Service
	box     *mail.Mailbox
	p       *executive.Process
	memory  *budget.Budget
	// defaults are the qualifiers of the MAIL command, which hold for each message that is sent.
	defaults cld.List

	selection
	// It is that of a command that sends, extracts or moves.
	firstFailure
}

func newSession(p *executive.Process, site interp.Site) (*session, error) {
	service, memory := site.Mail(), budget.New(p)
	if err := service.Check(); err != nil {
		return nil, err
	}
	if err := memory.Take(mail.WorkingMemory); err != nil {
		return nil, err
	}
	return &session{service: service, box: service.Mailbox(p.Username()), p: p, memory: memory}, nil
}

func (s *session) utility() interp.Utility {
	return interp.Utility{
		Prompt: "MAIL> ", Rewrite: rewrite, Farewell: s.emptyWastebasket,
		Quit: "Returns to DCL, and leaves the wastebasket as it is. EXIT empties it.",
		Verbs: slices.Concat(
			s.sendVerbs(), s.selectVerbs(), s.readVerbs(), s.fileVerbs(), s.settingVerbs(),
			[]interp.Verb{help.UtilityVerb()},
		),
	}
}

// rewrite spells out the short forms: an empty line reads on, and a number reads that message.
func rewrite(line string) string {
	switch word := strings.TrimSpace(line); {
	case strings.Trim(word, "0123456789") == "":
		return "READ " + word
	case strings.EqualFold(word, "EX"):
		return "EXIT"
	}
	return line
}

func (s *session) converse(site interp.Site, command string) error {
	defer s.box.Tidy()
	err := s.utility().Run(s.p, site, command)
	// Running out of messages is how a procedure that reads them ends.
	ranOut := errors.Is(err, status.NOMSGS) || errors.Is(err, status.NOMOREMSG) || errors.Is(err, status.NOTEXIST)
	switch {
	case s.p.Stopped() != nil:
		return err
	case s.failure != 0:
		return s.failure.Inhibit()
	case ranOut:
		return nil
	}
	return err
}

// A firstFailure keeps the later commands among data lines from hiding one that failed.
type firstFailure struct{ failure status.Status }

// noteFailure remembers an outcome that is a failure, unless a person has seen it, and returns the outcome.
func (f *firstFailure) noteFailure(c *interp.Call, err error) error {
	if condition := status.Of(err); !condition.OK() && !isScreen(c.Input()) {
		f.failure = cmp.Or(f.failure, condition)
	}
	return err
}

func (s *session) greet(c *interp.Call) error {
	if s.box.CountNew() == 0 {
		return nil
	}
	return c.Print("", s.newMessages(), "")
}

func (s *session) newMessages() string {
	count := s.box.CountNew()
	if count == 1 {
		return "You have 1 new message."
	}
	return fmt.Sprintf("You have %d new messages.", count)
}

// emptyWastebasket spares it after a failure, since data lines go on to delete what they could not save.
func (s *session) emptyWastebasket(c *interp.Call) {
	if s.failure != 0 {
		return
	}
	if _, err := s.box.Purge(); err != nil {
		c.Report(err)
		s.failure = status.Of(err)
	}
}
