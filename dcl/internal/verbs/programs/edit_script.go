package programs

import (
	"errors"
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
	"dclsh/dcl/internal/verbs/edt"
	"dclsh/executive/device"
	"dclsh/executive/status"
)

// edtVerb declares EDIT/EDT, which is EDIT with a file of commands allowed.
func edtVerb() interp.Verb {
	verb := editVerb()
	verb.Name = "EDIT/EDT"
	verb.Help = "Changes a file with the line-mode commands of EDT.\n\n" +
		"They come from the file of /COMMAND, and then from the data lines. With neither, your own editor opens. " +
		"EXIT saves a new version, and QUIT saves nothing. The other commands are CLEAR, COPY, DEFINE MACRO, DELETE, " +
		"FIND, INCLUDE, INSERT, MOVE, PRINT, REPLACE, RESEQUENCE, SET, SHOW, SUBSTITUTE [NEXT], TYPE and WRITE."
	verb.Example = `$ CREATE FIX.EDT
INSERT ;old text
SUBSTITUTE/old/new/WHOLE
EXIT
$ EDIT/EDT/COMMAND=FIX NOTES.TXT
[EOB]
    1       new text
1 substitution
...NOTES.TXT;1 1 line`
	verb.Qualifiers = slices.DeleteFunc(verb.Qualifiers, func(q cld.Qualifier) bool {
		return q.Name == "COMMAND" || q.Name == "EDT"
	})
	verb.Qualifiers = append(verb.Qualifiers, cld.Qualifier{
		Name: "COMMAND", Kind: cld.File, Optional: true,
		Help: "Runs a file of commands first, whose default type is .EDT. " +
			"Without it, EDTINI.EDT runs before any data lines if it exists.",
	})
	return verb
}

// edit runs EDT if there are commands for it. Data lines can be for no other
// editor, even without /EDT, which was the default before OpenVMS V6.
func edit(c *interp.Call) error {
	script, err := dataScript(c)
	scripted := script != nil || c.Has("COMMAND")
	switch {
	case err != nil:
		return err
	case c.Negated("DISPLAY") || (scripted && c.Has("TPU")):
		for err == nil && script != nil {
			// The lines were for TPU, and DCL need not complain of them too.
			_, err = script()
		}
		return status.NOTSUPP.With("scripted EDIT/TPU", "of the editors of OpenVMS, only EDIT/EDT runs commands here")
	case scripted:
		return edt.Run(c, script, func() error { return openEditor(c) })
	}
	return openEditor(c)
}

// dataScript returns a function that gives each data line, or nil if there are none but blank ones.
func dataScript(c *interp.Call) (next func() (string, error), _ error) {
	input := c.Input()
	if _, typed := device.Base(input).(device.TerminalStream); typed || device.IsPipe(input) {
		return nil, nil
	}
	first, blank := "", -1
	for ; syntax.TrimBlanks(first) == ""; blank++ {
		var err error
		first, err = input.Get(c.Context())
		if errors.Is(err, status.EOF) {
			return nil, nil
		}
		if err != nil {
			return nil, err
		}
	}
	given := 0
	return func() (string, error) {
		given++
		switch {
		case given <= blank:
			return "", nil
		case given == blank+1:
			return first, nil
		}
		return input.Get(c.Context())
	}, nil
}
