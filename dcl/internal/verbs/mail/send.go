package mail

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/mail"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

func fileParam() cld.Param {
	return cld.Param{
		Name: "file-spec", Kind: cld.File, Optional: true,
		Help: "The text, of type .TXT. NL: is no text, and SYS$INPUT the data lines. " +
			"A file saved by MIME keeps its parts.",
	}
}

func letterQualifiers() []cld.Qualifier {
	return append([]cld.Qualifier{
		{Name: "CC_PROMPT", Help: "Reads a line of recipients for copies, after that of the recipients."},
		{Name: "PERSONAL_NAME", Kind: cld.Text, Help: "Follows your address, in place of that of SET PERSONAL_NAME."},
		{Name: "SELF", Help: "Sends you a copy."},
		{Name: "SUBJECT", Kind: cld.Text, Optional: true, Help: "Gives the subject."},
	}, cld.Refuse("Write the text with EDIT first.", "EDIT")...)
}

func sendQualifiers() []cld.Qualifier {
	return append(letterQualifiers(),
		cld.Qualifier{Name: "FOREIGN", Help: "Sends the bytes of the file, as an attachment."},
		cld.Qualifier{Name: "SIGNATURE_FILE", Kind: cld.File, Help: "Adds a file of type .SIG after the text."},
	)
}

func (s *session) sendVerbs() []interp.Verb {
	return []interp.Verb{{Run: s.send, Syntax: cld.Syntax{
		Name: "SEND", Synonyms: []string{"MAIL"},
		Help: "Sends a message.\n\nIt reads a line of recipients, then the subject unless /SUBJECT gave it, " +
			"and then, with no file, the text up to the end of the input or Ctrl-Z.",
		Params: []cld.Param{fileParam()}, Qualifiers: sendQualifiers(),
	}}, {Run: s.reply, Syntax: cld.Syntax{
		Name: "REPLY", Synonyms: []string{"ANSWER"}, Help: "Sends a message to the sender of the current one.",
		Params: []cld.Param{fileParam()}, Qualifiers: sendQualifiers(),
	}}, {Run: s.forward, Syntax: cld.Syntax{
		Name: "FORWARD",
		Help: "Sends the current message on, with its attachments. " +
			"It reads the recipients and the subject as SEND does.",
		Qualifiers: append(letterQualifiers(),
			cld.Qualifier{Name: "HEADER", Help: "/NOHEADER leaves out the lines above a plain text."}),
	}}}
}

// options returns the qualifiers of a command, over those that MAIL itself was given.
func (s *session) options(c *interp.Call) cld.List { return slices.Concat(s.defaults, c.List) }

func (s *session) send(c *interp.Call) error {
	var letter mail.Letter
	asksSubject := true
	if len(c.Syntax.Params) > 1 {
		letter.To = c.Params(1).Texts()
		asksSubject = len(letter.To) == 0
	}
	return s.post(c, letter, asksSubject, s.addText)
}

func (s *session) reply(c *interp.Call) error {
	reader, err := s.openCurrent(c)
	if err != nil {
		skipText(c)
		return s.noteFailure(c, err)
	}
	reader.Close()
	subject := reader.Subject
	if !strings.HasPrefix(strings.ToUpper(subject), "RE:") {
		subject = "RE: " + subject
	}
	// Any program that delivers to the Maildir can write this field, so it must name no list.
	if strings.HasPrefix(reader.From, "@") || strings.Contains(reader.From, ",") {
		skipText(c)
		return s.noteFailure(c, status.USERSPEC.With(reader.From))
	}
	return s.post(c, mail.Letter{To: []string{reader.From}, Subject: subject}, false, s.addText)
}

func (s *session) forward(c *interp.Call) error {
	return s.post(c, mail.Letter{}, true, func(c *interp.Call, body *mail.Body) error {
		reader, err := s.openCurrent(c)
		if err != nil {
			return err
		}
		defer reader.Close()
		withHeading := reader.IsText() && c.Flag("HEADER", true)
		return body.Add(mail.Part{Type: mail.PlainText}, func(w io.Writer) error {
			return export(w, reader, withHeading)
		})
	})
}

// A bodyFiller gives a message its content.
type bodyFiller func(*interp.Call, *mail.Body) error

// post completes a letter from the command and the input, and sends it.
func (s *session) post(c *interp.Call, letter mail.Letter, asksSubject bool, fill bodyFiller) error {
	body, err := s.prepare(c, &letter, asksSubject)
	if err == nil {
		defer body.Close()
		err = fill(c, body)
	}
	if err != nil {
		skipText(c)
		return s.noteFailure(c, err)
	}
	letter.Body = body
	for _, condition := range s.service.Send(s.p, letter) {
		c.Report(s.noteFailure(c, condition))
	}
	return nil
}

func (s *session) prepare(c *interp.Call, letter *mail.Letter, asksSubject bool) (*mail.Body, error) {
	options := s.options(c)
	if len(letter.To) == 0 {
		to, err := ask(c, "To:     ")
		if errors.Is(err, status.EOF) {
			return nil, status.INSFPRM.WithSeverity(status.SeverityError)
		} else if err != nil {
			return nil, err
		}
		letter.To = []string{to}
	}
	if options.Has("CC_PROMPT") {
		cc, err := ask(c, "CC:     ")
		if err != nil && !errors.Is(err, status.EOF) {
			return nil, err
		}
		letter.CC = []string{cc}
	}
	if options.Given("SUBJECT") {
		letter.Subject = options.Text("SUBJECT")
	} else if asksSubject {
		subject, err := ask(c, "Subj:   ")
		if err != nil && !errors.Is(err, status.EOF) {
			return nil, err
		}
		letter.Subject = subject
	}
	profile, err := s.service.Profile(s.p.Username())
	if err != nil {
		return nil, err
	}
	letter.PersonalName, letter.Self = string(profile.PersonalName), options.Has("SELF")
	if options.Given("PERSONAL_NAME") {
		letter.PersonalName = options.Text("PERSONAL_NAME")
	}
	return s.service.NewBody(s.p)
}

// takesText reports whether the text of a message follows a command in the input.
func takesText(c *interp.Call) bool {
	return len(c.Syntax.Params) > 0 && (c.Param(0) == "" || strings.HasPrefix(strings.ToUpper(c.Param(0)), "SYS$INPUT"))
}

// skipText reads past the text of a message that has failed, which must not run as commands.
func skipText(c *interp.Call) {
	if takesText(c) && !isScreen(c.Input()) {
		_ = copyLines(c.Context(), io.Discard, c.Input()) // The command has failed already.
	}
}

func (s *session) addText(c *interp.Call, body *mail.Body) error {
	options, name := s.options(c), rms.Name{Spec: cmp.Or(c.Param(0), "SYS$INPUT:"), Default: ".TXT"}
	var sources []rms.Name
	if !options.Has("FOREIGN") {
		sources = append(sources, name)
	}
	if options.Has("SIGNATURE_FILE") {
		sources = append(sources, rms.Name{Spec: options.Text("SIGNATURE_FILE"), Default: "SYS$LOGIN:.SIG"})
	}
	if c.Param(0) == "" && isScreen(c.Input()) {
		if err := c.Print("Enter your message below. Press CTRL/Z when complete, or CTRL/C to quit:"); err != nil {
			return err
		}
	}
	err := body.Add(mail.Part{Type: mail.PlainText}, func(w io.Writer) error { return copyFiles(c, w, sources...) })
	if err != nil || !options.Has("FOREIGN") {
		return err
	}
	return attach(c, body, name, mail.Part{Type: mail.Binary}, false)
}

// copyFiles opens all the files before it reads any, so that nobody types a text in vain.
func copyFiles(c *interp.Call, w io.Writer, names ...rms.Name) error {
	var inputs []device.Stream
	for _, name := range names {
		input, err := openInput(c, name)
		if err != nil {
			return err
		}
		defer input.Close(c.Context())
		inputs = append(inputs, input)
	}
	for _, input := range inputs {
		if err := copyLines(c.Context(), w, input); err != nil {
			return err
		}
	}
	return nil
}
