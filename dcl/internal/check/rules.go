package check

import "slices"

// Rule is the name of a kind of finding.
type Rule string

// The rules.
const (
	Syntax           Rule = "syntax"
	Unreadable       Rule = "unreadable"
	Block            Rule = "block"
	MissingLabel     Rule = "missing-label"
	LexicalCall      Rule = "lexical-call"
	Parameters       Rule = "parameters"
	UnknownCommand   Rule = "unknown-command"
	UnknownQualifier Rule = "unknown-qualifier"
	BadValue         Rule = "bad-value"
	BadItem          Rule = "bad-item"
	BadFAO           Rule = "bad-fao"
	BadTime          Rule = "bad-time"
	MisspeltLexical  Rule = "misspelt-lexical"
	DeleteVersion    Rule = "delete-version"
	MissingDollar    Rule = "missing-dollar"
	Continuation     Rule = "continuation"
	UnclosedDeck     Rule = "unclosed-deck"
	OddIf            Rule = "odd-if"
	Unreachable      Rule = "unreachable"
	UnusedLabel      Rule = "unused-label"
	DuplicateLabel   Rule = "duplicate-label"
	JumpIntoBlock    Rule = "jump-into-block"
	UnsetSymbol      Rule = "unset-symbol"
	TextAsNumber     Rule = "text-as-number"
	LoneApostrophe   Rule = "lone-apostrophe"
	Channel          Rule = "channel"
	ShellOperator    Rule = "shell-operator"
	UnknownRule      Rule = "unknown-rule"
	Portable         Rule = "portable"
	Unsupported      Rule = "unsupported"
)

// A Description is what the documentation says of a rule.
type Description struct {
	Rule Rule
	// Summary is one sentence, and Help is any more.
	Summary, Help string
	// Example is a procedure that breaks this rule and no other.
	Example string
}

// Exists reports whether there is such a rule.
func (r Rule) Exists() bool {
	return slices.ContainsFunc(Rules(), func(d Description) bool { return d.Rule == r })
}

// Rules describes every rule. Those that can be errors come first.
func Rules() []Description {
	return slices.Concat(errorRules(), commandRules(), flowRules(), nameRules(), otherRules())
}

func errorRules() []Description {
	return []Description{{
		Syntax, "A command or an expression is malformed.",
		"DCL compares with `.EQ.` and `.EQS.`, and never with `=`.",
		`$ IF P1 = "" THEN EXIT`,
	}, {
		Unreadable, "The file is no command procedure.",
		"It is binary, or it or one of its lines is [too long](limits.md). The example is the start of a program.",
		"\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00\x00\x00\x00\x00\x02\x00>\x00\x01",
	}, {
		Block, "An IF, THEN, ELSE, ENDIF, SUBROUTINE or ENDSUBROUTINE lacks its partner.",
		"This is always an error, although a block with no ENDIF fails only when it has to be skipped.",
		"$ IF P1 .EQS. \"\"\n$ THEN\n$   SHOW TIME",
	}, {
		MissingLabel, "A command names a label that is not there, or that belongs to another subroutine.",
		"The label of /ERROR or /END_OF_FILE is needed only after a failure, so its absence is a warning.",
		"$ READ/END_OF_FILE=DONE SYS$INPUT LINE\n$ GOTO CLEAN_UP",
	}, {
		LexicalCall, "A lexical function is unknown, or has the wrong number of arguments.", "",
		"$ SIZE = F$LENGTH(P1, P2)\n$ NOW = F$TMIE()",
	}, {
		Parameters, "A command has too few parameters or too many, or they are wrongly separated.",
		"Only a missing parameter of a built-in command is an error, as a utility may take more than dclsh knows.",
		"$ OPEN/WRITE LOG\n$ DEFINE WORK = SYS$LOGIN",
	}}
}

func commandRules() []Description {
	return []Description{{
		UnknownCommand, "A first word is no verb, no host program, and no symbol that the procedure defines.",
		"It is reported once, and not after an `@`, which may have defined it. A word with a `$`, such as " +
			"VMI$CALLBACK, is taken to come from the system. GO TO and END IF are reported too.",
		`$ WIRTE SYS$OUTPUT "Hello"`,
	}, {
		UnknownQualifier, "A command has no such qualifier.", "",
		"$ DELETE/QUIET OLD.TMP;*",
	}, {
		BadValue, "A keyword, or the value of a qualifier, is not one that the command takes.", "",
		"$ PURGE/KEEP=TWO\n$ DIRECTORY/SIZE=HUGE",
	}, {
		BadItem, "A lexical function is given an item or a keyword that it does not have.",
		"Items cannot be abbreviated.",
		`$ USER = F$GETJPI("", "USRNAME")`,
	}, {
		BadFAO, "A control string of F$FAO has a bad directive, or more directives than arguments.",
		"Directives are in capitals, and `!!` is an exclamation mark.",
		"$ LINE = F$FAO(\"!ul files\", 3)\n$ LINE = F$FAO(\"!AS of !AS\", P1)",
	}, {
		BadTime, "A time or a delta time cannot be read.", "",
		"$ SUBMIT/AFTER=25:00 NIGHTLY\n$ DAY = F$CVTIME(\"31-FEB-2025\")",
	}, {
		MisspeltLexical, "The name of a lexical function is misspelt, or has no parentheses after it.",
		"A misspelt name works as long as the four letters after `F$` are right.",
		"$ SIZE = F$LENGHT(P1)\n$ NOW = F$TIME",
	}, {
		DeleteVersion, "DELETE is given a file with no version.",
		"Add `;` for the newest version, or `;*` for all. A name with no type may be a logical name, and passes.",
		"$ DELETE SCRATCH.TMP",
	}, {
		ShellOperator, "A host program is given `|`, `>`, `&&` or the like, which it gets as an argument.",
		"Put PIPE before the command, or quote the operator if the program is meant to see it.",
		"$ ./configure > configure.log",
	}}
}

func flowRules() []Description {
	return []Description{{
		MissingDollar, "A line has no `$`, and is run as a command or skipped as data that nothing reads.", "",
		"$ COUNT = 0\nCOUNT = COUNT + 1",
	}, {
		Continuation, "A hyphen joins a command to the next one, or to the end of the file.", "",
		"$ TEXT := one two -\n$ EXIT",
	}, {
		UnclosedDeck, "A DECK has no end, so the rest of the file is data.", "",
		"$ CREATE JOB.COM\n$ DECK\n$ SHOW TIME\n$ EXIT",
	}, {
		OddIf, "An IF runs, but not as it seems to.",
		"It has nothing after its THEN, other commands before its THEN, or a second ELSE.",
		`$ IF P1 .EQS. "" THEN`,
	}, {
		Unreachable, "A command follows GOTO, EXIT, RETURN, STOP or LOGOUT, and has no label.",
		"Only the first command of such a stretch is reported. A spare EXIT, GOTO or RETURN passes.",
		"$ EXIT\n$ SHOW TIME",
	}, {
		UnusedLabel, "Nothing goes to a label.",
		"A jump such as `GOTO STEP_'N'` counts as a use of every label that it could reach.",
		"$ START:\n$ SHOW TIME",
	}, {
		DuplicateLabel, "A procedure or a subroutine has two labels of one name.",
		"A jump goes to the one that DCL read last, which depends on the way that the procedure came.",
		"$ GOTO DONE\n$ DONE:\n$ SHOW TIME\n$ DONE:",
	}, {
		JumpIntoBlock, "A jump leads forward into an IF block.",
		"DCL does not look inside other blocks when it searches for a label.",
		"$ IF P2 THEN GOTO INSIDE\n$ IF P1\n$ THEN\n$   INSIDE: SHOW TIME\n$ ENDIF",
	}}
}

func nameRules() []Description {
	return []Description{{
		UnsetSymbol, "An expression reads a symbol that nothing sets.",
		"A symbol passes if the procedure tests it with F$TYPE or substitutes it, or if its name has a `$`. " +
			"So does one that is read after an `@` or a program of OpenVMS, which may have set it.",
		"$ TOTAL = 3\n$ WRITE SYS$OUTPUT TOTLA",
	}, {
		TextAsNumber, "`.EQ.` or another comparison of numbers is given text.",
		"Text counts as 1 if it starts with T or Y, and otherwise as 0, so most words are equal. Use `.EQS.`.",
		`$ IF P1 .EQ. "ALL" THEN SHOW TIME`,
	}, {
		LoneApostrophe, "A symbol in a string has one apostrophe before it, and needs two.",
		"It passes where a later substitution may be meant, as in a command that is written to a file.",
		"$ NAME = \"world\"\n$ WRITE SYS$OUTPUT \"Hello, 'NAME'\"",
	}, {
		Channel, "A file is used against the way that it was opened, is never opened, or is never closed.",
		"A file stays open after its procedure has ended, and the next OPEN of that name then does nothing.",
		"$ OPEN LOG RUN.LOG\n$ WRITE LOG \"Started\"",
	}}
}

func otherRules() []Description {
	return []Description{{
		UnknownRule, "A `dclsh:ignore` comment names no rule.", "",
		"$ SHOW TIME ! dclsh:ignore unreachible",
	}, {
		Portable, "Something works in dclsh, but not on OpenVMS.",
		"This rule needs `--portable`. It finds host programs, host paths, a first line with `#!`, " +
			"the redirections `>>`, `2>>` and `2>&1`, and the commands and lexical functions that only dclsh has.",
		"$ PATH = F$HOST_PATH(\"SYS$LOGIN:\")\n$ TYPE \"/etc/hosts\"",
	}, {
		Unsupported, "Something works on OpenVMS, but not in dclsh.",
		"These are no mistakes, so they are only counted, by [`--summary`](#surveying-a-site).",
		"$ SET HOST ALPHA\n$ MCR NCP SHOW EXECUTOR",
	}}
}
