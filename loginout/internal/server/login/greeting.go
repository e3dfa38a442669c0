package login

import (
	"fmt"
	"strings"
	"time"

	"dclsh/executive/logical"
	"dclsh/executive/rms"
	"dclsh/executive/uaf"
	"dclsh/executive/vmstime"
)

// systemName returns the value of a logical name in the system table, which
// is the only one that a login may trust.
func (j *job) systemName(name string) string {
	found, _, _ := j.p.Names().Translate(logical.Query{Name: name, Table: logical.SystemTable})
	return found.Text()
}

func (j *job) announce() {
	if j.onScreen() {
		j.write(rms.Output, "")
		j.banner("SYS$ANNOUNCE", " dclsh on node "+j.p.System().Node())
		j.write(rms.Output, "")
	}
}

// welcome greets a user who is about to get a prompt.
func (j *job) welcome(flags uaf.Flags, history uaf.History) {
	if !flags.Has(uaf.NoWelcome) {
		node := j.p.System().Node()
		j.banner("SYS$WELCOME", " Welcome to dclsh on node "+node+". Type HELP for help, or LOGOUT to leave.")
	}
	if !flags.Has(uaf.NoReport) {
		j.reportLogins(history)
	}
	if !flags.Has(uaf.NoNewMail) {
		j.reportMail()
	}
}

func (j *job) reportMail() {
	switch n := j.CLI.NewMail(j.p.Username()); {
	case n == 1:
		j.write(rms.Output, "", "        You have 1 new Mail message.", "")
	case n > 1:
		j.write(rms.Output, "", fmt.Sprintf("        You have %d new Mail messages.", n), "")
	}
}

func (j *job) reportLogins(history uaf.History) {
	j.lastLogin("interactive", history.LastInteractive)
	j.lastLogin("non-interactive", history.LastNonInteractive)
	switch n := history.Failures; {
	case n == 1:
		j.write(rms.Output, "        1 failure since last successful login")
	case n > 1:
		j.write(rms.Output, fmt.Sprintf("        %d failures since last successful login", n))
	}
}

func (j *job) lastLogin(kind string, when time.Time) {
	if !when.IsZero() {
		when = when.In(j.p.Location())
		j.write(rms.Output, fmt.Sprintf("    Last %s login on %s, %s", kind, when.Weekday(), vmstime.Format(when)))
	}
}

// banner shows the text of a logical name, or the file that it names after an
// at sign. A file that cannot be read shows nothing.
func (j *job) banner(name, otherwise string) {
	switch text := j.systemName(name); {
	case text == "":
		j.write(rms.Output, otherwise)
	case strings.HasPrefix(text, "@"):
		j.typeFile(text[1:])
	default:
		j.write(rms.Output, text)
	}
}

func (j *job) typeFile(spec string) {
	ctx := j.p.Context()
	file, err := j.p.Files().Open(ctx, rms.Name{Spec: spec, Default: ".TXT"}, rms.Options{Share: rms.ShareWrite})
	if err != nil {
		return
	}
	defer file.Close(ctx)
	for line, err := file.Get(ctx); err == nil; line, err = file.Get(ctx) {
		j.write(rms.Output, line)
	}
}
