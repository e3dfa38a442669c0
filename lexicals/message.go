package lexicals

import "dclsh/executive/status"

// messageParts is in the order of the bits of [status.Parts].
var messageParts = []Keyword{
	{"TEXT", "The text."},
	{"IDENT", "The short name of the message."},
	{"SEVERITY", "The letter for the severity."},
	{"FACILITY", "The name of the facility."},
}

func messageFunction() Function {
	return Function{
		Name: "F$MESSAGE",
		Help: "Returns the message for a condition value, such as $STATUS.\n\n" +
			"Directives in the text, such as !AS, are left for F$FAO to fill in.",
		Args: []Arg{
			{Name: "status-code", Help: "The condition value."},
			{Name: "component-list", Help: "The parts to return, separated by commas. The default is all.",
				Optional: true, Keywords: messageParts},
		},
		Example: `$ WRITE SYS$OUTPUT F$MESSAGE(%X18292)
%RMS-E-FNF, file not found
$ WRITE SYS$OUTPUT F$MESSAGE(%X18292, "IDENT")
%FNF`,
		Call: messageText,
	}
}

func messageText(env Env, args []Value) (Value, error) {
	chosen, err := keywordSet(args[1], messageParts)
	if err != nil {
		return Value{}, err
	}
	message := env.Interpreter().MessageFile.Message(status.Status(args[0].Int()))
	switch parts := status.Parts(chosen); parts {
	case 0:
		return Str(message.Format(status.AllParts)), nil
	case status.TextPart:
		return Str(message.Text), nil // Format would give it a capital.
	default:
		return Str(message.Format(parts)), nil
	}
}
