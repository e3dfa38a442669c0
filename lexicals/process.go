package lexicals

import (
	"errors"
	"strings"

	"dclsh/executive"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

func processFunctions() []Function {
	return []Function{
		getjpiFunction(), pidFunction(), contextFunction(),
		{
			Name: "F$MODE",
			Help: "Returns the mode of the process: INTERACTIVE, BATCH, NETWORK or OTHER.\n\n" +
				"A login is INTERACTIVE when its standard input is a terminal, " +
				"and NETWORK when sshd ran it without one. " +
				"A subprocess has the mode of its parent.",
			Example: `$ IF F$MODE() .NES. "BATCH" THEN WRITE SYS$OUTPUT "Not a batch job"
Not a batch job`,
			Call: func(env Env, _ []Value) (Value, error) { return Str(env.Process().Mode().String()), nil },
		},
		{
			Name: "F$PROCESS",
			Help: "Returns the name of the process.",
			Example: `$ SET PROCESS/NAME="Night owl"
$ WRITE SYS$OUTPUT F$PROCESS()
Night owl`,
			Call: func(env Env, _ []Value) (Value, error) { return Str(env.Process().Name()), nil },
		},
		{
			Name: "F$USER",
			Help: "Returns the UIC of the process, by name if it has one.\n\n" +
				`For the user name, use F$GETJPI("", "USERNAME").`,
			Example: `$ WRITE SYS$OUTPUT F$USER()
[...]`,
			Call: func(env Env, _ []Value) (Value, error) {
				return Str(env.Accounts().FormatUIC(env.Process().UIC())), nil
			},
		},
		{
			Name: "F$PRIVILEGE",
			Help: "Returns TRUE if every privilege in a list is as the list says, and otherwise FALSE.",
			Args: []Arg{{Name: "privileges",
				Help: "Names separated by commas. NO before a name tests that it is off."}},
			Example: `$ WRITE SYS$OUTPUT F$PRIVILEGE("TMPMBX,NOWORLD")
TRUE`,
			Call: hasPrivileges,
		},
		{
			Name: "F$SETPRV",
			Help: "Enables or disables privileges, and returns their former states.\n\n" +
				"Passing the result back restores them. A privilege that the process is not authorized for " +
				"is skipped without a message, so check with F$PRIVILEGE.",
			Args: []Arg{{Name: "privileges",
				Help: "Names, or ALL, separated by commas. NO before a name turns it off."}},
			Example: `$ old = F$SETPRV("OPER,NOTMPMBX")
$ WRITE SYS$OUTPUT old
NOOPER,TMPMBX
$ old = F$SETPRV(old)`,
			Call: setPrivileges,
		},
	}
}

// privilegeList reads a list of privileges. An empty one asks for nothing.
func privilegeList(arg Value) (security.Changes, error) {
	if trimBlanks(arg.String()) == "" {
		return nil, nil
	}
	changes, err := security.ParseChanges(arg.String())
	if bad, ok := errors.AsType[*security.KeywordError](err); ok {
		if bad.Ambiguous {
			return nil, status.ABKEYW.At(Upcase(bad.Word))
		}
		return nil, status.IVKEYW.At(Upcase(bad.Word))
	}
	return changes, err
}

func hasPrivileges(env Env, args []Value) (Value, error) {
	changes, err := privilegeList(args[0])
	if err != nil {
		return Value{}, err
	}
	current, all := env.Process().Privileges(), true
	for _, change := range changes {
		if change.Privileges == security.AllPrivileges {
			return Value{}, status.IVKEYW.At(privilegeState("ALL", change.Enable))
		}
		all = all && (current&change.Privileges != 0) == change.Enable
	}
	return Bool(all), nil
}

func setPrivileges(env Env, args []Value) (Value, error) {
	changes, err := privilegeList(args[0])
	if err != nil {
		return Value{}, err
	}
	var former []string
	for _, change := range changes {
		// The only error is NOTALLPRIV, which this function does not report.
		before, _ := env.Process().SetPrivileges(change.Enable, change.Privileges, executive.Permanent)
		for _, privilege := range change.Privileges.List() {
			former = append(former, privilegeState(privilege.String(), before.Has(privilege)))
		}
	}
	return Str(strings.Join(former, ",")), nil
}

func privilegeState(name string, enabled bool) string {
	if enabled {
		return name
	}
	return "NO" + name
}
