package help

import (
	"errors"
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
)

func topicParam() cld.Param {
	return cld.Param{
		Name: "topic", Kind: cld.Rest, Role: cld.HelpTopic, Optional: true,
		Help: "A topic, and any subtopics after it. Each may be cut short or hold * and %.",
	}
}

// Verb declares the HELP command of DCL.
func Verb(utilities func() Utilities) interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "HELP", Synonyms: []string{"H"},
			Help: "Describes the commands, the lexical functions, the language and the messages.\n\n" +
				"On a terminal it shows a screen at a time, and then asks for another topic. " +
				"Three dots after a topic show all that is below it. The qualifiers of HELP itself come before the topic.",
			Params: []cld.Param{topicParam()},
			Qualifiers: slices.Concat([]cld.Qualifier{
				{Name: "MESSAGE", Positive: true, Help: "Explains a message. " +
					"In place of a topic, give its identifier, the whole message or some words from it. The default is the message of $STATUS."},
				{Name: "STATUS", Kind: cld.Text, Positive: true, Help: "With /MESSAGE, explains the message of this condition value, which is in hexadecimal."},
				{Name: "FACILITY", Kind: cld.Text, List: true, Positive: true, Help: "With /MESSAGE, shows only the messages of these facilities."},
				{Name: "BRIEF", Help: "With /MESSAGE, shows only the wording of each message."},
				{Name: "FULL", Positive: true, Help: "With /MESSAGE, shows the value and the explanation too. This is the default."},
				{Name: "PAGE", Kind: cld.Any, Optional: true, Help: "Stops after each screen. This is the default on a terminal."},
				{Name: "PROMPT", Help: "Asks for another topic afterwards, at a terminal or from the data lines of a " +
					"procedure. This is the default."},
				{Name: "LIBRARY", Kind: cld.File, Optional: true, Help: "Shows a help library in place of this help. " +
					"The default is SYS$HELP:.HLB. /NOLIBRARY starts with the first user library."},
				{Name: "USERLIBRARY", Kind: cld.OneOf, List: true, Optional: true, Keywords: []cld.Keyword{
					{Name: "PROCESS"}, {Name: "GROUP"}, {Name: "SYSTEM"}, {Name: "ALL"}, {Name: "NONE"},
				}, Help: "Chooses the tables in which HLP$LIBRARY, HLP$LIBRARY_1 and so on name further libraries. " +
					"The default is ALL."},
				{Name: "LIBLIST", Help: "Lists the user libraries below the topics. This is the default."},
				{Name: "INSTRUCTIONS", Help: "With no topic, shows the module HELP of a library. This is the default."},
				interp.OutputQualifier(),
			},
				cld.Refuse("Use PIPE and SEARCH to look through the text.", "SEARCH", "EXACT", "HIGHLIGHT"),
				cld.Ignore("There is one layout.", "WRAP"),
			),
			Conflicts: [][]string{{"BRIEF", "FULL"}},
			Example: `$ HELP/MESSAGE/BRIEF FNF

 FNF,  file not found

$ HELP F$LENGTH ARGUMENTS

Lexicals

  F$LENGTH

    Arguments

  string  The string to measure.
`,
		},
		Image: "VMSHELP", Listing: "HELP.LIS",
		Run: func(c *interp.Call) error {
			if c.Has("MESSAGE") {
				return explain(c)
			}
			return showHelp(c, func() Path { return Library(c.Table(), utilities()) })
		},
	}
}

func showHelp(c *interp.Call, builtIn func() Path) error {
	r := newReader(c)
	if c.Flag("PROMPT", true) {
		r.script = c.Script()
	}
	all := newLibraries(c, r.width)
	defer all.close()
	if err := all.chooseMain(builtIn); err != nil {
		return err
	}
	return r.browse(all.main, c.Param(0), all.answer)
}

// UtilityVerb declares the HELP command of a utility, which describes the
// utility's own commands.
func UtilityVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{Name: "HELP", Help: "Describes the commands.", Params: []cld.Param{topicParam()}},
		Run: func(c *interp.Call) error {
			top := &Topic{text: "HELP and the name of a command describes that command."}
			top.addUtility(c.Table())
			return newReader(c).browse(Path{top}, c.Param(0), place.answer)
		},
	}
}

func explain(c *interp.Call) error {
	request := syntax.TrimBlanks(strings.ReplaceAll(c.Param(0), `"`, ""))
	facilities := c.Values("FACILITY").Texts()
	var messages []status.Message
	switch {
	case c.Has("STATUS"):
		value, err := parseStatus(c.Text("STATUS"))
		if err != nil {
			return err
		}
		messages = messageOf(c.MessageFile(), value)
	case request == "" && len(facilities) == 0:
		messages = messageOf(c.MessageFile(), c.Status())
	default:
		messages = findMessages(slices.Concat(c.MessageFile().Messages(), status.Messages()), request)
	}
	if len(facilities) > 0 {
		messages = inFacilities(messages, facilities...)
	}
	if len(messages) == 0 {
		return status.NOMSGHELP
	}
	_, err := newReader(c).show(explanation(messages, c.Has("BRIEF")))
	if errors.Is(err, status.EOF) {
		return nil
	}
	return err
}
