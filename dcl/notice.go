package dcl

import (
	"io"
	"slices"
	"strings"

	"dclsh/dcl/internal/mail"
	"dclsh/dcl/internal/operator"
	"dclsh/executive"
	"dclsh/executive/status"
)

// A Notice is a message for the operators.
type Notice struct {
	// From is the user, or the part of the system, that it comes from.
	From  string
	Lines []string
	// Security sends it to the SECURITY operators, in place of CENTRAL and PRINTER.
	Security bool
}

// TellOperator writes a notice to SYS$MANAGER:OPERATOR.LOG, and shows it at
// operators' terminals. It waits for the disk.
func (cli *CLI) TellOperator(system *executive.System, notice Notice) error {
	classes := operator.Central | operator.Printer
	if notice.Security {
		classes = operator.Security
	}
	_, err := cli.site.Operator().Tell(system, classes, notice.From, notice.Lines...)
	return err
}

// NewMail returns how many new messages an account has.
func (cli *CLI) NewMail(username string) int {
	if cli.site.Mail().Check() != nil {
		return 0
	}
	return cli.site.Mail().Mailbox(username).CountNew()
}

// SendMail sends lines of text as MAIL would in that process. The recipients
// are written as they are for MAIL. It returns the first failure.
func (cli *CLI) SendMail(p *executive.Process, recipients []string, subject string, lines []string) error {
	body, err := cli.site.Mail().NewBody(p)
	if err != nil {
		return err
	}
	defer body.Close()
	err = body.Add(mail.Part{Type: mail.PlainText}, func(w io.Writer) error {
		_, err := io.WriteString(w, strings.Join(lines, "\n")+"\n")
		return err
	})
	if err != nil {
		return err
	}
	conditions := cli.site.Mail().Send(p, mail.Letter{To: recipients, Subject: subject, Body: body})
	if first := slices.IndexFunc(conditions, func(err error) bool { return !status.Of(err).OK() }); first >= 0 {
		return conditions[first]
	}
	return nil
}
