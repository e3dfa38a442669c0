package mail

import (
	"cmp"
	"fmt"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/mail"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/wildcard"
)

func (s *session) settingVerbs() []interp.Verb {
	user := cld.Qualifier{
		Name: "USER", Kind: cld.Text, Positive: true,
		Help: "Names another user, or a name that is no account's. It needs SYSNAM.",
	}
	return []interp.Verb{{Run: s.setForward, Syntax: cld.Syntax{
		Name: "SET FORWARD", Negatable: true,
		Help: "Sends your mail on to other addresses. SET NOFORWARD ends that.\n\n" +
			"Put your own name in the list to keep a copy. An Internet address needs NETMBX.",
		Params: []cld.Param{{
			Name: "address", Kind: cld.Text, List: true, Optional: true, Help: "Users or Internet addresses.",
		}},
		Qualifiers: []cld.Qualifier{user},
	}}, {Run: s.showForward, Syntax: cld.Syntax{
		Name: "SHOW FORWARD", Help: "Shows where your mail is sent on to.",
		Qualifiers: []cld.Qualifier{
			user,
			{Name: "ALL", Positive: true, Help: "Lists all forwarding, as does a wildcard in /USER. It needs SYSNAM."},
		},
	}}, {Run: s.setPersonalName, Syntax: cld.Syntax{
		Name: "SET PERSONAL_NAME", Negatable: true,
		Help:   "Sets the text that follows your address. SET NOPERSONAL_NAME removes it.",
		Params: []cld.Param{{Name: "text", Kind: cld.Text, Optional: true, Help: "The text, in quotes."}},
	}}, {
		Run: s.showPersonalName, Syntax: cld.Syntax{Name: "SHOW PERSONAL_NAME", Help: "Shows your personal name."},
	}, {
		Syntax: cld.Syntax{Name: "SHOW NEW_MAIL_COUNT", Help: "Shows how many new messages you have."},
		Run:    func(c *interp.Call) error { return c.Print(s.newMessages()) },
	}}
}

// subject returns whose forwarding a command is about.
func (s *session) subject(c *interp.Call) (string, error) {
	name := cmp.Or(strings.ToUpper(c.Text("USER")), s.p.Username())
	if c.Has("ALL") {
		name = "*"
	}
	if name != s.p.Username() && !s.p.Has(security.SYSNAM) {
		return "", status.NOSYSNAM
	}
	return name, nil
}

// newValue returns the parameter of a SET command, which its NO form must not have.
func newValue(c *interp.Call) (string, error) {
	switch given := len(c.Params(0)) > 0; {
	case c.KeywordNegated && given:
		return "", status.MAXPARM
	case !c.KeywordNegated && !given:
		return "", status.INSFPRM
	}
	return strings.Join(c.Params(0).Texts(), ","), nil
}

func (s *session) setForward(c *interp.Call) error {
	name, nameErr := s.subject(c)
	list, listErr := newValue(c)
	if err := cmp.Or(nameErr, listErr); err != nil {
		return err
	}
	return s.service.SetForward(s.p, name, list)
}

func (s *session) showForward(c *interp.Call) error {
	name, err := s.subject(c)
	if err != nil {
		return err
	}
	if strings.ContainsAny(name, "*%") {
		return s.listForwarding(c, name)
	}
	profile, err := s.service.Profile(name)
	address := mail.PrintableLine(string(profile.Forward))
	switch own := !c.Has("USER"); {
	case err != nil:
		return err
	case own && address == "":
		return c.Print("You have not set a forwarding address.")
	case own:
		return c.Printf("Your mail is being forwarded to %s.", address)
	case address == "":
		return c.Printf("%s has not set a forwarding address.", name)
	}
	return c.Printf("%s has mail forwarded to %s.", name, address)
}

func (s *session) listForwarding(c *interp.Call, pattern string) error {
	const row = "%-31s %s"
	lines, charged := []string{fmt.Sprintf(row, "Username", "Forwarding address")}, 0
	defer func() { s.memory.Give(charged) }()
	// The lines are printed afterwards, so that a slow reader does not hold the database.
	err := s.service.EachProfile(func(name string, profile mail.Profile) error {
		if profile.Forward == "" || !wildcard.Match(pattern, name) {
			return nil
		}
		line := fmt.Sprintf(row, name, mail.PrintableLine(string(profile.Forward)))
		lines = append(lines, line)
		return s.memory.Grow(&charged, charged+2*len(line))
	})
	if err != nil {
		return err
	}
	return c.Print(lines...)
}

func (s *session) setPersonalName(c *interp.Call) error {
	text, err := newValue(c)
	if err != nil {
		return err
	}
	return s.service.SetPersonalName(s.p, text)
}

func (s *session) showPersonalName(c *interp.Call) error {
	switch profile, err := s.service.Profile(s.p.Username()); {
	case err != nil:
		return err
	case profile.PersonalName == "":
		return c.Print("You have not set a personal name.")
	default:
		return c.Printf(`Your personal name is "%s".`, mail.PrintableLine(string(profile.PersonalName)))
	}
}
