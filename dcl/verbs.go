package dcl

import (
	"maps"
	"slices"

	"dclsh/dcl/internal/complete"
	"dclsh/dcl/internal/debug"
	"dclsh/dcl/internal/help"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/verbs/accounts"
	"dclsh/dcl/internal/verbs/backup"
	"dclsh/dcl/internal/verbs/batch"
	"dclsh/dcl/internal/verbs/cluster"
	"dclsh/dcl/internal/verbs/devices"
	"dclsh/dcl/internal/verbs/dictionary"
	"dclsh/dcl/internal/verbs/files"
	"dclsh/dcl/internal/verbs/install"
	"dclsh/dcl/internal/verbs/language"
	"dclsh/dcl/internal/verbs/library"
	"dclsh/dcl/internal/verbs/locks"
	"dclsh/dcl/internal/verbs/mail"
	"dclsh/dcl/internal/verbs/messages"
	"dclsh/dcl/internal/verbs/names"
	"dclsh/dcl/internal/verbs/operator"
	"dclsh/dcl/internal/verbs/process"
	"dclsh/dcl/internal/verbs/programs"
	"dclsh/dcl/internal/verbs/sysman"
	"dclsh/dcl/internal/verbs/system"
	"dclsh/dcl/internal/verbs/terminal"
	"dclsh/executive"
)

//go:generate go test -run TestReferenceIsCurrent -update .

// verbs gathers the declaration of every command.
func verbs() []interp.Verb {
	return dictionary.Complete(slices.Concat(
		interp.Verbs(),
		cluster.Verbs(),
		[]interp.Verb{debug.Verb()},
		devices.Verbs(),
		files.Verbs(),
		backup.Verbs(),
		install.Verbs(),
		language.Verbs(),
		mail.Verbs(),
		library.Verbs(),
		locks.Verbs(),
		messages.Verbs(),
		names.Verbs(),
		operator.Verbs(),
		batch.Verbs(),
		accounts.Verbs(),
		terminal.Verbs(),
		process.Verbs(),
		programs.Verbs(),
		system.Verbs(),
		[]interp.Verb{help.Verb(utilities)},
	))
}

func hooks() interp.Hooks {
	return interp.Hooks{
		Complete:   complete.Images(imageNames).Line,
		Foreign:    programs.Foreign,
		Hint:       programs.Hint,
		Search:     programs.Search,
		StatusLine: process.StatusLine,
	}
}

func images(site interp.Site) map[string]executive.Image {
	return map[string]executive.Image{
		"AUTHORIZE": accounts.Authorize(site),
		"INSTALL":   install.Image(site),
		"MAIL":      mail.Image(site),
		"MIME":      mail.MIME(site),
		"SMISERVER": sysman.Server,
		"SYSGEN":    process.Sysgen(site),
		"SYSMAN":    sysman.Image(site),
	}
}

func imageNames() []string { return slices.Collect(maps.Keys(images(interp.Site{}))) }

func utilities() help.Utilities {
	return help.Utilities{
		"AUTHORIZE": accounts.AuthorizeCommands(),
		"DEBUGGER":  debug.Commands(),
		"INSTALL":   install.Commands(),
		"MAIL":      mail.Commands(),
		"MIME":      mail.MIMECommands(),
		"SYSGEN":    process.SysgenCommands(),
		"SYSMAN":    sysman.Commands(),
	}
}
