package mail

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/mail"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

// A selection is the messages that commands act on. They keep their numbers until the next one.
type selection struct {
	folder mail.Folder
	// messages has nil for each that has been deleted or moved.
	messages []*mail.Message
	// current is the number of the message that was read last, or zero.
	current int
	charged int
}

func folderParam() cld.Param {
	return cld.Param{Name: "folder", Kind: cld.Text, Optional: true, Help: "The folder to select from."}
}

func criteriaQualifiers() []cld.Qualifier {
	return []cld.Qualifier{
		{Name: "BEFORE", Kind: cld.Time, Default: "TODAY", Help: "Selects what arrived before a time."},
		{Name: "CC_SUBSTRING", Kind: cld.Text, Help: "Selects by a part of the CC: line."},
		{Name: "FROM_SUBSTRING", Kind: cld.Text, Help: "Selects by a part of the From: line."},
		{Name: "NEW", Positive: true, Help: "Selects from NEWMAIL."},
		{Name: "SINCE", Kind: cld.Time, Default: "TODAY", Help: "Selects what arrived at or after a time."},
		{Name: "SUBJECT_SUBSTRING", Kind: cld.Text, Help: "Selects by a part of the subject."},
		{Name: "TO_SUBSTRING", Kind: cld.Text, Help: "Selects by a part of the To: line."},
	}
}

func (s *session) selectVerbs() []interp.Verb {
	const selects = "Selects the messages that later commands act on."
	params := []cld.Param{folderParam()}
	return []interp.Verb{
		{Run: s.selectCommand, Syntax: cld.Syntax{
			Name: "SELECT", Help: selects, Params: params, Qualifiers: criteriaQualifiers(),
		}},
		{Run: s.selectCommand, Syntax: cld.Syntax{
			Name: "SET FOLDER", Help: selects, Params: params, Qualifiers: criteriaQualifiers(),
		}},
		{Run: s.showFolder, Syntax: cld.Syntax{Name: "SHOW FOLDER", Help: "Shows the folder that is selected."}},
		{Run: s.directory, Listing: "MAIL.LIS", Syntax: cld.Syntax{
			Name: "DIRECTORY", Help: "Lists the selected messages, or selects others and lists those.", Params: params,
			Qualifiers: append(criteriaQualifiers(), interp.OutputQualifier(), pageQualifier(),
				cld.Qualifier{Name: "FOLDERS", Positive: true, Help: "Lists the folders."}),
		}},
	}
}

func pageQualifier() cld.Qualifier { return cld.Ignore("The terminal scrolls.", "PAGE")[0] }

func (s *session) selectCommand(c *interp.Call) error {
	if err := s.selectAfresh(c, c.Param(0)); err != nil {
		return err
	}
	return status.SELECTED.With(len(s.messages))
}

func (s *session) showFolder(c *interp.Call) error {
	if s.folder == "" {
		return c.Print("No folder is currently selected.")
	}
	return c.Printf("Your current mail folder is %s.", s.folder)
}

// selectIfAsked keeps the selection, unless there is none or the command describes another.
func (s *session) selectIfAsked(c *interp.Call, folder string) error {
	hasCriteria := slices.ContainsFunc(criteriaQualifiers(), func(q cld.Qualifier) bool { return c.Has(q.Name) })
	if s.folder == "" || folder != "" || hasCriteria {
		if err := s.selectAfresh(c, folder); err != nil {
			return err
		}
	}
	if len(s.messages) == 0 {
		return status.NOMSGS
	}
	return nil
}

// selectAfresh leaves nothing selected if it fails, so that a DELETE/ALL which follows takes no other messages.
func (s *session) selectAfresh(c *interp.Call, name string) error {
	folder, err := s.chooseFolder(c, name)
	s.memory.Give(s.charged)
	s.selection = selection{folder: cmp.Or(folder, s.folder, mail.ReadMail)}
	if err != nil {
		return err
	}
	if name != "" && !s.box.Has(folder) {
		return status.NOTEXIST.With(string(folder))
	}
	wanted, err := criteriaOf(c)
	if err != nil {
		return err
	}
	var messages []*mail.Message
	err = s.box.Each(folder, func(message *mail.Message) error {
		matches, err := wanted.match(c, message)
		if !matches {
			return err
		}
		messages = append(messages, message)
		return s.memory.Grow(&s.charged, s.charged+message.Footprint())
	})
	if err == nil {
		slices.SortFunc(messages, (*mail.Message).Compare)
		s.messages = messages
	}
	return err
}

func (s *session) chooseFolder(c *interp.Call, name string) (mail.Folder, error) {
	switch {
	case name != "":
		return mail.ParseFolder(name)
	case c.Has("NEW"), s.folder == "" && s.box.Has(mail.NewMail):
		return mail.NewMail, nil
	}
	return cmp.Or(s.folder, mail.ReadMail), nil
}

// criteria choose among the messages of a folder. A zero field admits any.
type criteria struct {
	since, before time.Time
	parts         mail.Heading
}

func criteriaOf(c *interp.Call) (wanted criteria, err error) {
	for name, moment := range map[string]*time.Time{"SINCE": &wanted.since, "BEFORE": &wanted.before} {
		if !c.Has(name) {
			continue
		}
		parsed, ok := c.Process().Landmarks().Parse(c.Text(name))
		if !ok {
			return wanted, status.IVATIME.At(c.Text(name))
		}
		*moment = parsed
	}
	wanted.parts = mail.Heading{
		From: c.Text("FROM_SUBSTRING"), To: c.Text("TO_SUBSTRING"),
		CC: c.Text("CC_SUBSTRING"), Subject: c.Text("SUBJECT_SUBSTRING"),
	}
	return wanted, nil
}

func (w criteria) match(c *interp.Call, message *mail.Message) (bool, error) {
	tooLate := !w.before.IsZero() && !message.Arrived().Before(w.before)
	if tooLate || message.Arrived().Before(w.since) {
		return false, nil
	}
	if w.parts == (mail.Heading{}) {
		return true, nil
	}
	h, err := headingOf(c, message)
	if errors.Is(err, status.MSGGONE) {
		return false, nil
	}
	holds := func(text, part string) bool { return strings.Contains(strings.ToUpper(text), strings.ToUpper(part)) }
	return err == nil && holds(h.From+" "+h.Name, w.parts.From) && holds(h.To, w.parts.To) &&
		holds(h.CC, w.parts.CC) && holds(h.Subject, w.parts.Subject), err
}

func headingOf(c *interp.Call, message *mail.Message) (mail.Heading, error) {
	if message == nil {
		return mail.Heading{}, status.MSGGONE
	}
	reader, err := message.Open(c.Context())
	if err != nil {
		return mail.Heading{}, err
	}
	reader.Close()
	return reader.Heading, nil
}

func (s *session) directory(c *interp.Call) error {
	if c.Has("FOLDERS") {
		return s.listFolders(c)
	}
	if err := s.selectIfAsked(c, c.Param(0)); err != nil {
		return err
	}
	const row = "%5v %-20.20s %-11s  %s"
	if err := c.Print(fmt.Sprintf("%80s", s.folder), fmt.Sprintf(row, "#", "From", "Date", "Subject"), ""); err != nil {
		return err
	}
	for i, message := range s.messages {
		heading, err := headingOf(c, message)
		line := fmt.Sprintf("%5d (Deleted)", i+1)
		if err == nil {
			date := s.arrival(message)[:len("dd-mmm-yyyy")]
			line = fmt.Sprintf(row, i+1, heading.From, date, heading.Subject)
		} else if !errors.Is(err, status.MSGGONE) {
			return err
		}
		if err := c.Print(strings.TrimRight(line, " ")); err != nil {
			return err
		}
	}
	return nil
}

func (s *session) arrival(message *mail.Message) string {
	return vmstime.Format(message.Arrived().In(s.p.Location()))
}

func (s *session) listFolders(c *interp.Call) error {
	folders, err := s.box.Folders()
	if err != nil {
		return err
	}
	lines := []string{"Listing of folders of " + s.p.Username()}
	for _, folder := range folders {
		lines = append(lines, string(folder))
	}
	return c.Print(lines...)
}
