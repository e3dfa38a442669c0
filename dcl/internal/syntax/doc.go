// Package syntax turns DCL text into trees. It runs nothing, and the only verbs
// that it knows are those that give a procedure its structure.
//
// A line passes through three stages. [JoinLine] joins continuation lines and
// drops comments. [Substitute] pastes in what stands between apostrophes, or
// [Mask] hides it where there are no values. [Parse] gives the tree of the
// statement, whatever the text. Beside these, an [Outline] holds the labels and
// blocks of a whole procedure.
//
// The leaves of a statement are pieces of [Text], which are parsed on demand:
// only a verb's declaration says how to read what follows it, and an outline
// reads none of them. There is a grammar each for expressions, for the
// arguments of a command and for PIPE.
//
// Every node and every [Error] has a [Span] in the joined line, which
// [Line.Locate] turns into a record and a column.
//
// DCL's tokens depend on where they stand, so the lexers are written by hand
// and feed participle. The grammars are flat and precedence is applied
// afterwards, which is twice as fast as a layer for each level. [Shapes] spares
// participle the lines that differ only in their words.
package syntax

// The limits keep a hostile line from using up the stack or the memory.
const (
	// MaxCommand is the length of the longest command, in bytes.
	MaxCommand = 1 << 20
	// MaxNesting is the deepest that statements, parentheses and substitutions may go.
	MaxNesting = 256
	// MaxName is the length of the longest symbol name or label.
	MaxName = 255
	// MaxTokens is the most words and operators that one command may hold.
	MaxTokens = 1 << 16
)
