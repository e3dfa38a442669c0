package lexicals

import (
	"cmp"
	"errors"

	"dclsh/executive/logical"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

var (
	// accessModes is in the order of their numbers.
	accessModes = []Keyword{
		{"KERNEL", "Sees only kernel-mode names."},
		{"EXECUTIVE", "Sees those, and executive-mode names."},
		{"SUPERVISOR", "Sees every name but those of user mode."},
		{"USER", "Sees every name. This is the default."},
	}
	translationCases = []Keyword{
		{"CASE_SENSITIVE", "The name must match exactly."},
		{"CASE_BLIND", "An exact match is preferred, and any case will do. This is the default."},
		{"INTERLOCKED", "Changes nothing, since no table is shared between nodes."},
		{"NONINTERLOCKED", "Likewise."},
	}
)

// caseSensitive is the bit that keywordSet gives for the first of translationCases.
const caseSensitive = 1

// A translation is one value of a logical name.
type translation struct {
	*logical.Name
	table *logical.Table
	value logical.Value
}

var nameFacts = []fact[translation]{
	{"VALUE", "The value. This is the default.", func(t translation) Value { return Str(t.value.Text) }},
	{"LENGTH", "The length of the value.", func(t translation) Value { return Int(int32(len(t.value.Text))) }},
	{"MAX_INDEX", "The index of the last value.", func(t translation) Value { return Int(int32(len(t.Values) - 1)) }},
	{"TABLE_NAME", "The table that holds the name.", func(t translation) Value { return Str(t.table.Name()) }},
	{"ACCESS_MODE", "USER, SUPERVISOR, EXECUTIVE or KERNEL.",
		func(t translation) Value { return Str(t.Mode.Keyword()) }},
	{"CONCEALED", "TRUE if the value is concealed.",
		func(t translation) Value { return Bool(t.value.Attributes.Has(logical.Concealed)) }},
	{"TERMINAL", "TRUE if the value is not translated again.",
		func(t translation) Value { return Bool(t.value.Attributes.Has(logical.Terminal)) }},
	{"CONFINE", "TRUE if SPAWN does not copy the name.",
		func(t translation) Value { return Bool(t.Attributes.Has(logical.Confine)) }},
	{"NO_ALIAS", "TRUE if no outer mode may have the name.",
		func(t translation) Value { return Bool(t.Attributes.Has(logical.NoAlias)) }},
	{"TABLE", "TRUE if it is the name of a table.", func(t translation) Value { return Bool(t.IsTable()) }},
	{"CLUSTERWIDE CRELOG", "FALSE: no name here is of that kind.", func(translation) Value { return Bool(false) }},
}

func nameFunctions() []Function {
	name := Arg{Name: "logical-name", Help: "The name to translate."}
	return []Function{{
		Name: "F$TRNLNM",
		Help: "Returns the value of a logical name, or a fact about it. " +
			"The result is empty if there is no such name.\n\n" +
			"The value is not translated again.",
		Args: []Arg{
			name,
			{Name: "table",
				Help:     "A table, or a list of them. The default is the process, job, group and system tables.",
				Optional: true},
			{Name: "index", Help: "Which value of a search list, counting from 0.", Optional: true},
			{Name: "mode", Help: "The outermost access mode to look at.", Optional: true, Keywords: accessModes},
			{Name: "case", Help: "How the name is matched.", Optional: true, Keywords: translationCases},
			{Name: "item", Help: "The fact to return.", Optional: true, Keywords: factKeywords(nameFacts)},
		},
		Example: `$ DEFINE SOURCES [.NEW], [.OLD]
$ WRITE SYS$OUTPUT F$TRNLNM("SOURCES",, 1), " in ", F$TRNLNM("SOURCES",,,,, "TABLE_NAME")
[.OLD] in LNM$PROCESS_TABLE`,
		Call: translateName,
	}, {
		Name: "F$LOGICAL",
		Help: "Returns the value of a logical name, whose case must match. F$TRNLNM has superseded it.",
		Args: []Arg{name},
		Example: `$ WRITE SYS$OUTPUT F$LOGICAL("SYS$MANAGER")
SYS$SYSROOT:[SYSMGR]`,
		Call: func(env Env, args []Value) (Value, error) {
			return Str(env.Process().Names().Value(args[0].String())), nil
		},
	}, {
		Name: "F$GETENV",
		Help: "Returns the value of a host environment variable, or an empty string.\n\n" +
			"The variables are the names in the table HOST$ENV. An account without HOST$ACCESS sees none.",
		Args: []Arg{{Name: "name", Help: "The variable, whose case must match."}},
		Example: `$ DEFINE/NOLOG/TABLE=HOST$ENV CC "clang"
$ WRITE SYS$OUTPUT F$GETENV("CC")
clang`,
		Call: func(env Env, args []Value) (Value, error) {
			value, _ := env.Process().Names().Getenv(args[0].String())
			return Str(value), nil
		},
	}}
}

func translateName(env Env, args []Value) (Value, error) {
	query, err := nameQuery(args)
	if err != nil {
		return Value{}, err
	}
	item := cmp.Or(keyword(args[5]), "VALUE")
	value := findFact(nameFacts, item)
	if value == nil {
		return Value{}, status.IVKEYW.At(item)
	}
	var t translation
	t.Name, t.table, err = env.Process().Names().Translate(query)
	unreadable := errors.Is(err, status.NOPRIV) && args[1].String() != ""
	if unreadable || errors.Is(err, status.TOOMANYLNAM) {
		return Value{}, err
	}
	if err != nil {
		return Str(""), nil
	}
	if index := int(args[2].Int()); 0 <= index && index < len(t.Values) {
		t.value = t.Values[index]
	}
	return value(t), nil
}

func nameQuery(args []Value) (query logical.Query, err error) {
	mode, err := chooseKeyword(args[3], accessModes, security.User.Keyword())
	if err != nil {
		return query, err
	}
	cases, err := keywordSet(args[4], translationCases)
	return logical.Query{
		Name: args[0].String(), Table: cmp.Or(keyword(args[1]), logical.DCLLogical),
		Inner:     logical.Within(security.AccessMode(keywordIndex(mode, accessModes))),
		CaseBlind: cases&caseSensitive == 0,
	}, err
}
