package mail

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/status"
)

// A Letter is a message to send.
type Letter struct {
	// To and CC are as the sender wrote them. Each text may be a list.
	To, CC       []string
	Subject      string
	PersonalName string
	// Self sends the sender a copy.
	Self bool
	Body *Body
}

// A sending is one letter on its way.
type sending struct {
	*Service
	p       *executive.Process
	spool   *spool
	message extent
}

// Send delivers a letter from a process's user to every recipient that it can,
// and returns the conditions to show. After any failure the sender has a copy
// in the folder UNSENT.
func (s *Service) Send(p *executive.Process, letter Letter) []error {
	err := cmp.Or(checkLength("the subject", letter.Subject), checkLength("the personal name", letter.PersonalName))
	if err != nil {
		return []error{err}
	}
	to, cc := expand(p, letter.To), expand(p, letter.CC)
	route := routing{service: s, node: p.System().Node(), forwarding: map[string]bool{}}
	for _, target := range slices.Concat(to.addresses, cc.addresses) {
		route.add(target)
	}
	failures := slices.Concat(to.failures, cc.failures, route.failures)
	if len(failures)+len(route.accounts)+len(route.internet) == 0 {
		failures = append(failures, status.USERSPEC.With(printable(strings.Join(letter.To, ","))))
	}
	if letter.Self {
		route.failures = nil
		route.add(address{user: p.Username()})
		failures = append(failures, route.failures...)
	}

	spool, err := s.newSpool(p)
	if err != nil {
		return []error{err}
	}
	defer spool.file.Close()
	header := newHeader(p, letter, to.addresses, cc.addresses)
	message, err := spool.add(func(w io.Writer) error { return letter.Body.compose(w, header) })
	if err != nil {
		return []error{err}
	}
	job := sending{s, p, spool, message}
	failures = append(failures, job.deliver(route.accounts, route.internet)...)
	if len(failures) == 0 {
		return nil
	}
	return job.keep(failures)
}

func expand(p *executive.Process, lists []string) *expansion {
	e := &expansion{p: p}
	for _, list := range lists {
		if err := e.add(list); err != nil {
			return &expansion{failures: []error{err}}
		}
	}
	return e
}

func (s sending) deliver(accounts, internet []string) (failures []error) {
	var reached []string
	for _, account := range accounts {
		if err := s.p.Checkpoint(); err != nil {
			return append(failures, err)
		}
		if err := s.file(account, NewMail); err != nil {
			failures = append(failures, status.SENDERR.With(account).Because(err))
			continue
		}
		reached = append(reached, account)
		s.announce(account)
	}
	var err error
	if outbox := s.p.System().Outbox(); outbox != "" {
		err = s.capture(filepath.Join(outbox, "mail"), slices.Concat(reached, internet))
	} else if len(internet) > 0 {
		err = s.handOver(internet)
	}
	if err != nil {
		failures = append(failures, status.SENDERR.With(strings.Join(internet, ",")).Because(err))
	}
	return failures
}

func (s sending) file(account string, folder Folder) error {
	defer s.p.Waiting()()
	return s.Mailbox(account).add(folder, s.spool.read(s.message), s.spool.limit)
}

func (s sending) announce(account string) {
	system, clock := s.p.System(), s.p.Now().Format(time.TimeOnly)
	text := fmt.Sprintf("New mail on node %s from %s (%s)", system.Node(), s.p.Username(), clock)
	system.Broadcast(executive.Audience{Username: account}, device.Broadcast{
		Class: device.BroadcastMail, Text: text, Bells: 1,
	})
}

// handOver runs sendmail. Its option -i keeps a line with a lone dot from ending the message.
func (s sending) handOver(addresses []string) error {
	return s.p.RunSiteProgram(executive.SiteProgram{
		Path:  cmp.Or(siteSetting(s.p.System(), "DCLSH$SENDMAIL"), "sendmail"),
		Args:  append([]string{"-i", "--"}, addresses...),
		Input: s.spool.file,
	})
}

// capture writes the message to the first free one of 1.eml, 2.eml and so on.
func (s sending) capture(folder string, recipients []string) error {
	if len(recipients) == 0 {
		return nil
	}
	defer s.p.Waiting()()
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return err
	}
	envelope := "X-Envelope-To: " + strings.Join(recipients, ", ") + "\n"
	for n := 1; ; n++ {
		text := io.MultiReader(strings.NewReader(envelope), s.spool.read(s.message))
		if err := writeNew(filepath.Join(folder, strconv.Itoa(n)+".eml"), text); !errors.Is(err, fs.ErrExist) {
			return err
		}
	}
}

// keep files the message for its sender, and adds how that went to the failures.
func (s sending) keep(failures []error) []error {
	if err := s.file(s.p.Username(), Unsent); err != nil {
		return append(failures, status.MailNotKept.Because(err))
	}
	// A mistyped name gets the one line that it gets on OpenVMS.
	if slices.ContainsFunc(failures, func(err error) bool { return errors.Is(err, status.SENDERR) }) {
		return append(failures, status.MailKept.With())
	}
	return failures
}
