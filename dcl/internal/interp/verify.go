package interp

import (
	"strings"

	"dclsh/dcl/internal/syntax"
	"dclsh/executive/rms"
	"dclsh/executive/uaf"
	"dclsh/lexicals"
)

// Verification returns what SET VERIFY has turned on.
func (in *Interp) Verification() lexicals.Verification {
	return lexicals.Verification{Procedure: in.Settings.Verify, Image: in.Settings.VerifyImage}
}

// SetVerification is SET VERIFY.
func (in *Interp) SetVerification(v lexicals.Verification) {
	in.Settings.Verify, in.Settings.VerifyImage = v.Procedure, v.Image
	if v.Procedure {
		in.AddTracer(verifier{})
	} else {
		in.RemoveTracer(verifier{})
	}
}

// verifier is the tracer that echoes each command.
type verifier struct{}

func (verifier) Before(s *Step) error {
	if s.err != nil || !s.level.echoes() {
		return nil
	}
	if len(s.pastes) == 0 && s.line.Records() == 1 && s.Written == s.level.program.records[s.level.current] {
		// Most lines are echoed just as they stand.
		return s.in.echo([]string{s.Written})
	}
	dollar := len(s.Written) - len(syntax.StripDollar(s.Written))
	for i := range s.pastes {
		s.pastes[i].Start += dollar
		s.pastes[i].End += dollar
	}
	return s.in.echo(s.line.Echo(s.pastes, s.verified))
}

func (verifier) After(*Step) error { return nil }

// echoes reports whether verification shows the commands of the level.
func (l *level) echoes() bool {
	piped := l.program.source != nil && !l.prompts()
	return l.kind == procedureLevel || piped
}

func (in *Interp) echo(records []string) error {
	prefix := ""
	if in.Settings.Prefix != "" {
		prefix, _ = in.Format(in.Settings.Prefix) // SET PREFIX has checked it.
	}
	var redactor uaf.Redactor
	for _, record := range records {
		if err := in.files.Standard(rms.Output).Put(in.Context(), prefix+redactor.Redact(record)); err != nil {
			return err
		}
		prefix = strings.Repeat(" ", len(prefix))
	}
	return nil
}
