package language

import (
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/status"
)

// maxPrompt bounds the prompt and the prefix, which are shown over and over.
const maxPrompt = 255

func settingVerbs() []interp.Verb {
	return []interp.Verb{{
		Syntax: cld.Syntax{
			Name: "SET VERIFY", Negatable: true,
			Help: `Echoes the lines of procedures as they run.

A command is shown after its substitutions have been made. The setting lasts until it is changed, even after the
procedure that changed it has ended. SET NOVERIFY turns it off.`,
			Value: &cld.Param{
				Name: "keyword", Kind: cld.OneOf, List: true, Optional: true,
				Keywords: []cld.Keyword{
					{Name: "PROCEDURE", Negatable: true, Help: "Commands and comments."},
					{Name: "IMAGE", Negatable: true, Help: "The data lines that a command reads."},
				},
			},
			Example: `$ SET PREFIX "> "
$ N = 2
$ SET VERIFY
$ ITEM_'N' = "oak"
> $ ITEM_2 = "oak"`,
		},
		Control: setVerify, Success: status.CLINormal,
	}, {
		Syntax: cld.Syntax{
			Name: "SET PREFIX", Negatable: true,
			Help: "Puts text, such as the time, before each command that SET VERIFY echoes.",
			Params: []cld.Param{{
				Name: "control-string", Kind: cld.Text, Optional: true,
				Help: "An F$FAO string that needs no arguments but the time.",
			}},
			Example: `$ SET PREFIX "(!5%T) "
$ SET VERIFY
$ COUNT = 0
(...:...) $ COUNT = 0`,
		},
		Control: setPrefix, Success: status.CLINormal,
	}, {
		Syntax: cld.Syntax{
			Name:  "SET PROMPT",
			Help:  "Changes the command prompt, or with no value restores the dollar sign.",
			Value: &cld.Param{Name: "string", Kind: cld.Text, Optional: true},
			Qualifiers: []cld.Qualifier{{
				Name: "CARRIAGE_CONTROL",
				Help: "Is kept for F$ENVIRONMENT to report. The line editor starts each prompt on a new line in any" +
					" case.",
			}},
			Example: `$ SET PROMPT="Ready> "
$ WRITE SYS$OUTPUT F$ENVIRONMENT("PROMPT"), "|"
Ready> |`,
		},
		Control: setPrompt, Success: status.CLINormal,
	}, {
		Syntax: cld.Syntax{
			Name: "SET CONTROL", Negatable: true,
			Help: "Turns Ctrl-Y or Ctrl-T on, and as SET NOCONTROL off.",
			Value: &cld.Param{
				Name: "key", Kind: cld.OneOf, List: true, Default: "Y",
				Keywords: []cld.Keyword{
					{Name: "Y", Help: "Ctrl-Y and Ctrl-C, which interrupt."},
					{Name: "T", Help: "Ctrl-T, which shows a line about the process."},
				},
			},
			Example: `$ SET NOCONTROL=(T,Y)
$ WRITE SYS$OUTPUT F$ENVIRONMENT("NOCONTROL")
T,Y`,
		},
		Control: setControl, Success: status.CLINormal,
	}, {
		Syntax: cld.Syntax{
			Name: "SET CONTROL_Y", Negatable: true,
			Help: "Is the old spelling of SET CONTROL=Y.",
			Example: `$ SET NOCONTROL_Y
$ SET CONTROL_Y`,
		},
		Control: func(c *interp.Call, in *interp.Interp) error {
			in.SetControlY(!c.KeywordNegated)
			return nil
		},
		Success: status.CLINormal,
	}}
}

func setVerify(c *interp.Call, in *interp.Interp) error {
	v, keywords := in.Verification(), c.KeywordValues
	switch {
	case len(keywords) == 0:
		v.Procedure, v.Image = !c.KeywordNegated, !c.KeywordNegated
	case c.KeywordNegated:
		return status.CONFLICT.At(c.Keyword)
	default:
		v.Procedure, v.Image = keywords.Flag("PROCEDURE", v.Procedure), keywords.Flag("IMAGE", v.Image)
	}
	in.SetVerification(v)
	return nil
}

func setPrefix(c *interp.Call, in *interp.Interp) error {
	if len(c.Params(0)) == 0 && !c.KeywordNegated {
		return status.INSFPRM
	}
	if c.KeywordNegated {
		in.Settings.Prefix = ""
		return nil
	}
	if text, err := in.Format(c.Param(0)); err != nil || len(text) > maxPrompt {
		return status.INVPREFIX
	}
	in.Settings.Prefix = c.Param(0)
	return nil
}

func setPrompt(c *interp.Call, in *interp.Interp) error {
	prompt := interp.DefaultPrompt
	if len(c.KeywordValues) > 0 {
		prompt = c.KeywordValues[0].Text
	}
	if len(prompt) > maxPrompt {
		return status.STRTOOLNG
	}
	in.Settings.Prompt, in.Settings.NoCarriageControl = prompt, c.Negated("CARRIAGE_CONTROL")
	return nil
}

func setControl(c *interp.Call, in *interp.Interp) error {
	if c.KeywordValues.Has("Y") {
		in.SetControlY(!c.KeywordNegated)
	}
	if c.KeywordValues.Has("T") {
		in.SetControlT(!c.KeywordNegated)
	}
	return nil
}
