package mail

import (
	"cmp"
	"fmt"
	"io"
	"strconv"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/mail"
	"dclsh/executive/status"
)

func (s *session) readVerbs() []interp.Verb {
	step := func(name, help string, start func() int, direction int) interp.Verb {
		return interp.Verb{Syntax: cld.Syntax{Name: name, Help: help}, Run: func(c *interp.Call) error {
			if err := s.selectIfAsked(c, ""); err != nil {
				return err
			}
			return s.showNearest(c, start(), direction)
		}}
	}
	return []interp.Verb{
		{Run: s.read, Syntax: cld.Syntax{
			Name: "READ",
			Help: "Shows a message, and moves it from NEWMAIL to MAIL.\n\n" +
				"An empty line or a number alone does the same. With no number it shows the next message.",
			Params: []cld.Param{
				folderParam(),
				{Name: "number", Kind: cld.Text, Optional: true, Help: "The message, as DIRECTORY numbers it."},
			},
			Qualifiers: append(criteriaQualifiers(), pageQualifier()),
		}},
		step("NEXT", "Shows the next message.", func() int { return s.current + 1 }, +1),
		step("BACK", "Shows the previous message.", func() int { return s.current - 1 }, -1),
		step("FIRST", "Shows the first message.", func() int { return 1 }, +1),
		step("LAST", "Shows the last message.", func() int { return len(s.messages) }, -1),
		{Run: s.show, Syntax: cld.Syntax{Name: "CURRENT", Help: "Shows the current message again."}},
	}
}

func (s *session) read(c *interp.Call) error {
	folder, numeral := c.Param(0), c.Param(1)
	if _, err := strconv.Atoi(folder); err == nil && numeral == "" {
		folder, numeral = "", folder
	}
	if err := s.selectIfAsked(c, folder); err != nil {
		return err
	}
	if numeral == "" {
		return s.showNearest(c, s.current+1, +1)
	}
	number, err := s.parseNumber(numeral)
	if err != nil {
		// A DELETE that follows must not take the message before.
		s.current = 0
		return err
	}
	s.current = number
	return s.show(c)
}

func (s *session) parseNumber(text string) (int, error) {
	switch number, err := strconv.Atoi(text); {
	case err != nil:
		return 0, status.NUMBER.At(text)
	case number < 1 || number > len(s.messages):
		return 0, status.NOMOREMSG
	default:
		return number, nil
	}
}

// showNearest shows the first message that is still there, from a number on.
func (s *session) showNearest(c *interp.Call, number, direction int) error {
	for ; 1 <= number && number <= len(s.messages); number += direction {
		if s.messages[number-1] != nil {
			s.current = number
			return s.show(c)
		}
	}
	return status.NOMOREMSG
}

func (s *session) openCurrent(c *interp.Call) (*mail.Reader, error) {
	switch {
	case s.current == 0:
		return nil, status.NOTREADIN
	case s.messages[s.current-1] == nil:
		return nil, status.MSGGONE
	}
	return s.messages[s.current-1].Open(c.Context())
}

func (s *session) show(c *interp.Call) error {
	reader, err := s.openCurrent(c)
	if err != nil {
		return err
	}
	defer reader.Close()
	message := s.messages[s.current-1]
	title := fmt.Sprintf("    #%-10d %s %40s", s.current, s.arrival(message), s.folder)
	err = writeLines(c.Context(), c.Output(), false, func(w io.Writer) error {
		return cmp.Or(printLines(w, append([]string{title}, reader.Lines()...)), reader.Show(w))
	})
	if err == nil && s.folder == mail.NewMail && message.Unread() {
		return s.box.Move(message, mail.ReadMail)
	}
	return err
}
