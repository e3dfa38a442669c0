// Package cld is the command language definition: it says how a verb is
// declared, and matches the text of a command against the declarations.
//
// Abbreviation, prompting, error messages, HELP, completion and the checker
// all work from a [Syntax].
package cld

import (
	"slices"
	"strings"
)

// Syntax declares one form of a verb.
type Syntax struct {
	// Name is the verb, then any keyword, then any qualifiers that select this
	// form: COPY, SET PROCESS, DELETE/SYMBOL, SET PROTECTION/DEFAULT. A
	// selecting qualifier needs an entry in Qualifiers only if it takes a value.
	Name string
	// Synonyms are other spellings of the verb, or of the keyword if there is
	// one. They include abbreviations that would otherwise be ambiguous.
	Synonyms []string
	// Help is a sentence that sums the command up, then any further paragraphs.
	Help string
	// Example is a transcript. Lines that start with a dollar sign are
	// commands, the others their output, in which three dots match anything.
	Example string

	// Negatable lets the keyword take NO, as in SET NOVERIFY.
	Negatable bool
	// Value is what the keyword takes after an equals sign, as in SET PROMPT="x".
	Value *Param

	Params     []Param
	Qualifiers []Qualifier
	// Conflicts lists sets of qualifiers of which at most one may be given.
	Conflicts [][]string

	// EndsFlow marks a command that never goes on to the next, such as GOTO.
	EndsFlow bool
	// Data says what the command does with the data lines below it.
	Data DataUse

	// FileType, such as .TLB, chooses the form in place of its selecting
	// qualifiers when the first parameter has that type.
	FileType string

	// Absent marks a command of OpenVMS that is not provided. It is declared so
	// that it gets a clear refusal and keeps its abbreviations.
	Absent bool
	// Extension marks a command that OpenVMS does not have.
	Extension bool
	// Replaceable lets a symbol stand in for the command where a qualifier is
	// refused, as it does for one that is absent.
	Replaceable bool
	// WasAbsent marks a verb that a release did not provide. A host program whose
	// name abbreviates it, such as req, still comes first.
	WasAbsent bool
	// Yields marks a form that is newer than a release. The last word of its
	// name then takes no abbreviation from a name without the mark, so SHOW L
	// stays SHOW LOGICAL beside SHOW LOCKS. A verb or a keyword that has several
	// forms yields if all of them do.
	Yields bool
}

// DataUse is what a command does with the data lines below it.
type DataUse uint8

const (
	// UsualData means that an image may read them, and a built-in command leaves them to DCL.
	UsualData DataUse = iota
	// IgnoresData is for an image that reads them only if it is told to, by
	// the name of a file such as SYS$INPUT or by /CONFIRM.
	IgnoresData
	// MayReadData is for a built-in command that may take one, such as READ.
	MayReadData
	// ReadsData is for a command whose input they are, such as CREATE or RUN.
	// They are dropped if it does not start.
	ReadsData
)

// Role is what a command does with a parameter, where its [Kind] does not tell.
type Role uint8

const (
	// AssignedSymbol is a [SymbolName] that the command gives a value.
	AssignedSymbol Role = iota + 1
	// CalledSubroutine is a [Label] that may also lie outside the current subroutine.
	CalledSubroutine
	// InnerCommand is a [Rest] that is run as a command.
	InnerCommand
	// HelpTopic is a [Rest] that names a topic of HELP.
	HelpTopic
	// ProgramLine is a [Rest] that names a program, and then its arguments.
	ProgramLine
)

// Kind is the type of a value.
type Kind uint8

// The kinds of value. Those from Time to Label are read as Text is, and differ
// only in HELP and completion.
const (
	// Flag is no value at all. A parameter of this kind is read as Text.
	Flag Kind = iota
	// Text is in capitals outside quotes, and loses its quotes.
	Text
	Time
	Delta
	ProcessName
	QueueName
	LogicalName
	SymbolName
	Label
	// File keeps its quotes, and its case too under the extended parse style.
	File
	// Number is an integer, which may start with %X or %O.
	Number
	// OneOf is one of the declared keywords, which may be abbreviated.
	OneOf
	// Any is Text that may also have values of its own and lists within
	// lists, such as a protection code or an access control entry.
	Any
	// Rest is the rest of the line as it was typed. Qualifiers come before it;
	// in a command that declares none, a slash is ordinary text.
	Rest
	// Expressions is Rest that holds expressions with commas between them.
	Expressions
)

// Param declares a parameter.
type Param struct {
	// Name is how HELP shows it, such as file-spec.
	Name string
	Help string
	// Prompt is the word that asks for it at a terminal: From gives "_From: ".
	// Without one, Name serves.
	Prompt   string
	Kind     Kind
	Role     Role
	Keywords []Keyword
	// List allows several values, with commas or plus signs between them.
	List     bool
	Optional bool
	// Default stands in for an optional parameter that is left out.
	Default string
}

// Qualifier declares a qualifier. Unless it is Positive, NO before its name
// negates it.
type Qualifier struct {
	Name string
	// Help says what it does, or why it is refused or has no meaning.
	Help     string
	Kind     Kind
	Keywords []Keyword
	// List allows several values in parentheses.
	List bool
	// Optional lets the value be left out. So does Default, which then stands
	// in for it, written as a user would write it.
	Optional bool
	Default  string
	Positive bool
	// Positional makes it apply to the one value that it follows. After the
	// verb it applies to the whole command, like any other qualifier.
	Positional bool
	Support    Support
	// Warns makes a refusal a warning, and not an error.
	Warns bool
	// Yields leaves an abbreviation that also fits an older qualifier to that one.
	Yields bool
}

// Keyword declares one of the words that a value of kind [OneOf] may be. Its
// own value follows an equals sign or a colon.
type Keyword struct {
	Name      string
	Help      string
	Kind      Kind
	Keywords  []Keyword
	List      bool
	Optional  bool
	Default   string
	Negatable bool
	Support   Support
	// Warns makes a refusal a warning, and not an error.
	Warns bool
	// Yields leaves an abbreviation that also fits an older keyword to that one.
	Yields bool
}

// Support says what becomes of a qualifier or a keyword.
type Support uint8

const (
	// Works is for one that does what HELP says.
	Works Support = iota
	// Refused makes the command fail, with Help as the reason. The negated
	// form asks for nothing, and so is accepted.
	Refused
	// Meaningless is accepted with any value and changes nothing, because what
	// it controls does not exist on this host.
	Meaningless
)

// Lacking declares qualifiers of OpenVMS that are refused with only a warning.
// That is what an unknown one gets, so a procedure that went on still does.
func Lacking(reason string, names ...string) []Qualifier {
	qualifiers := Yielding(Refuse(reason, names...)...)
	for i := range qualifiers {
		qualifiers[i].Warns = true
	}
	return qualifiers
}

// Refuse declares qualifiers that are refused for the same reason, which is a
// sentence.
func Refuse(reason string, names ...string) []Qualifier { return unsupported(Refused, reason, names) }

// Ignore declares qualifiers that have no meaning on this host for the same
// reason, which is a sentence.
func Ignore(reason string, names ...string) []Qualifier {
	return unsupported(Meaningless, reason, names)
}

// Yielding returns the qualifiers with [Qualifier.Yields] set in each.
func Yielding(qualifiers ...Qualifier) []Qualifier {
	marked := slices.Clone(qualifiers)
	for i := range marked {
		marked[i].Yields = true
	}
	return marked
}

func unsupported(support Support, reason string, names []string) []Qualifier {
	qualifiers := make([]Qualifier, len(names))
	for i, name := range names {
		qualifiers[i] = Qualifier{Name: name, Help: reason, Support: support}
	}
	return qualifiers
}

// Parts splits the name into the verb, the keyword and the selecting qualifiers.
func (s *Syntax) Parts() (verb, keyword string, selectors []string) {
	words, rest, selected := strings.Cut(s.Name, "/")
	if selected {
		selectors = strings.Split(rest, "/")
	}
	verb, keyword, _ = strings.Cut(words, " ")
	return verb, keyword, selectors
}

// Qualifier returns the qualifier of that exact name, or nil.
func (s *Syntax) Qualifier(name string) *Qualifier {
	for i := range s.Qualifiers {
		if s.Qualifiers[i].Name == name {
			return &s.Qualifiers[i]
		}
	}
	return nil
}

// asKeyword returns the declaration in the one form that values are bound to.
func (q *Qualifier) asKeyword() Keyword {
	return Keyword{
		Name: q.Name, Help: q.Help, Kind: q.Kind, Keywords: q.Keywords, List: q.List,
		Optional: q.Optional, Default: q.Default, Negatable: !q.Positive, Support: q.Support, Warns: q.Warns,
	}
}

func (p *Param) asKeyword() Keyword {
	return Keyword{
		Name: p.Name, Kind: max(p.Kind, Text), Keywords: p.Keywords, List: p.List,
		Optional: p.Optional, Default: p.Default,
	}
}
