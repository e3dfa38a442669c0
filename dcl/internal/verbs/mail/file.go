package mail

import (
	"io"
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/mail"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

func (s *session) fileVerbs() []interp.Verb {
	all := cld.Qualifier{Name: "ALL", Positive: true, Help: "Takes every selected message."}
	return []interp.Verb{{Run: s.extract, Syntax: cld.Syntax{
		Name:   "EXTRACT",
		Help:   "Copies the current message to a file. MIME can take the attachments out of that file.",
		Params: []cld.Param{{Name: "file-spec", Prompt: "File", Kind: cld.File, Help: "The file, of type .TXT."}},
		Qualifiers: []cld.Qualifier{
			all,
			{Name: "APPEND", Help: "Adds to the file if it exists."},
			{Name: "HEADER", Help: "/NOHEADER leaves out the lines above the text."},
		},
	}}, {Run: s.delete, Syntax: cld.Syntax{
		Name: "DELETE", Synonyms: []string{"D"}, Help: "Moves the current message to the folder WASTEBASKET.",
		Params: []cld.Param{{
			Name: "number", Kind: cld.Text, List: true, Optional: true, Help: "Other messages, or ranges such as 2-5.",
		}},
		Qualifiers: []cld.Qualifier{all},
	}}, {Run: s.move, Syntax: cld.Syntax{
		Name: "MOVE", Synonyms: []string{"FILE"}, Help: "Moves the current message to a folder, which need not exist.",
		Params:     []cld.Param{{Name: "folder", Kind: cld.Text, Help: "Its name: letters, digits, $, _ and -."}},
		Qualifiers: append(cld.Refuse("A folder is made without asking.", "CONFIRM"), all),
	}}, {Run: s.purge, Syntax: cld.Syntax{
		Name: "PURGE", Help: "Empties the wastebasket.",
		Qualifiers: cld.Ignore("The space of a message is free as soon as it is purged.", "RECLAIM", "STATISTICS"),
	}}}
}

// chosen returns the numbers of the messages that a command acts on.
func (s *session) chosen(c *interp.Call, ranges ...string) (numbers []int, err error) {
	if !c.Has("ALL") && len(ranges) == 0 {
		if s.current == 0 {
			return nil, status.NOTREADIN
		}
		if s.messages[s.current-1] == nil {
			return nil, status.MSGGONE
		}
		return []int{s.current}, nil
	}
	if err := s.selectIfAsked(c, ""); err != nil {
		return nil, err
	}
	wanted := slices.Repeat([]bool{c.Has("ALL")}, len(s.messages))
	for _, text := range ranges {
		first, last, err := s.parseRange(text)
		if err != nil {
			return nil, err
		}
		for number := first; number <= last; number++ {
			wanted[number-1] = true
		}
	}
	for i, message := range s.messages {
		if wanted[i] && message != nil {
			numbers = append(numbers, i+1)
		}
	}
	if len(numbers) == 0 {
		return nil, status.NOMSGS
	}
	return numbers, nil
}

func (s *session) parseRange(text string) (first, last int, err error) {
	from, to, isRange := strings.Cut(strings.ReplaceAll(text, ":", "-"), "-")
	first, err = s.parseNumber(from)
	if err != nil || !isRange {
		return first, first, err
	}
	last, err = s.parseNumber(to)
	return first, last, err
}

func export(w io.Writer, reader *mail.Reader, withHeading bool) error {
	if withHeading {
		if err := printLines(w, reader.Lines()); err != nil {
			return err
		}
	}
	return reader.Export(w)
}

func (s *session) extract(c *interp.Call) error {
	numbers, err := s.chosen(c)
	if err != nil {
		return err
	}
	access, done := rms.Write, status.MailCreated
	if c.Has("APPEND") {
		access, done = rms.Append, status.MailAppended
	}
	name, err := writeText(c, rms.Name{Spec: c.Param(0), Default: "MAIL.TXT"}, access, func(w io.Writer) error {
		for _, number := range numbers {
			if err := s.extractOne(c, w, s.messages[number-1]); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return s.noteFailure(c, err)
	}
	return done.With(name)
}

func (s *session) extractOne(c *interp.Call, w io.Writer, message *mail.Message) error {
	reader, err := message.Open(c.Context())
	if err != nil {
		return err
	}
	defer reader.Close()
	withHeading := c.Flag("HEADER", true)
	// On OpenVMS a form feed is what parts the messages of one file.
	if withHeading && (c.Has("ALL") || c.Has("APPEND")) {
		if err := printLines(w, []string{"\f"}); err != nil {
			return err
		}
	}
	return export(w, reader, withHeading)
}

func (s *session) delete(c *interp.Call) error {
	numbers, err := s.chosen(c, c.Params(0).Texts()...)
	if err != nil {
		return err
	}
	return s.moveAll(numbers, mail.Wastebasket)
}

func (s *session) move(c *interp.Call) error {
	numbers, err := s.chosen(c)
	if err != nil {
		return err
	}
	folder, err := mail.ParseFolder(c.Param(0))
	if err != nil {
		return s.noteFailure(c, err)
	}
	existed := s.box.Has(folder)
	if err := s.moveAll(numbers, folder); err != nil || existed {
		return s.noteFailure(c, err)
	}
	return status.NEWFOLDER.With(string(folder))
}

func (s *session) moveAll(numbers []int, folder mail.Folder) error {
	for _, number := range numbers {
		if err := s.box.Move(s.messages[number-1], folder); err != nil {
			return err
		}
		s.messages[number-1] = nil
		if err := s.p.Checkpoint(); err != nil {
			return err
		}
	}
	return nil
}

func (s *session) purge(*interp.Call) error {
	if s.failure != 0 {
		return status.NOTPURGED
	}
	count, err := s.box.Purge()
	if err != nil {
		return err
	}
	return status.DELMSGS.With(count)
}
