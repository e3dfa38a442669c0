package analysis

import (
	"slices"
	"strings"

	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
)

// SymbolUse is a place that names a symbol. A name with a substitution in it is left out.
type SymbolUse struct {
	// Name is in capitals.
	Name   string
	Range  syntax.Range
	Access Access
	// Substituted is set for a name between apostrophes.
	Substituted bool
}

// Access is what a [SymbolUse] does.
type Access uint8

// The kinds of access.
const (
	Read Access = iota
	Set
)

// Expressions is a list of expressions with commas between them.
type Expressions struct {
	Origin
	// Items is empty if Err is set.
	Items []*syntax.Expr
	Err   error
	// InDoubt is set if a symbol or a file supplies text that may cure Err.
	InDoubt bool
}

// valueCount is how many expressions a place takes.
type valueCount uint8

const (
	oneValue valueCount = iota
	anyValues
)

func (a *analyzer) useSymbol(at Origin, name string, span syntax.Span, access Access) {
	if syntax.IsName(name) {
		a.Symbols = append(a.Symbols, SymbolUse{Name: name, Range: at.Range(span), Access: access})
	}
}

// expressions adds the expressions that text consists of to its line, and reports whether they are well formed.
func (a *analyzer) expressions(at Origin, text syntax.Text, count valueCount) bool {
	list, err := syntax.ParseExpressions(text, &a.shapes)
	tooMany := count == oneValue && len(list.Items) > 1
	if list.Stray || tooMany {
		list.Items, err = nil, text.Span().Blame(status.SYMDEL)
	}
	inDoubt := err != nil && mayChangeShape(text)
	at.line.Expressions = append(at.line.Expressions, Expressions{at, list.Items, err, inDoubt})
	for _, item := range list.Items {
		for node := range item.Nodes() {
			if node.Op == syntax.Symbol || node.Op == syntax.Indirect {
				a.useSymbol(at, node.Text, node.NameSpan(), Read)
			}
		}
	}
	return err == nil
}

// substitution reads the name or lexical call that stands between apostrophes.
func (a *analyzer) substitution(at Origin, item syntax.Text) {
	if syntax.NameLength(item.Raw) < len(item.Raw) {
		a.expressions(at, item, oneValue)
	} else if name := syntax.Upcase(item.Raw); syntax.IsName(name) {
		a.Symbols = append(a.Symbols, SymbolUse{Name: name, Range: at.Range(item.Span()), Substituted: true})
	}
}

func (a *analyzer) assignment(at Origin, node *syntax.AssignStmt) {
	a.useSymbol(at, node.Name, node.NameSpan, Set)
	if node.Overlay {
		a.expressions(at, node.Field, anyValues)
	}
	if !node.Literal {
		a.expressions(at, node.Value, oneValue)
	}
}

// assignedSymbols are the names that a procedure's assignments may give a value.
type assignedSymbols struct {
	nameSet
	// constants holds the text that each stands for as a first word. It is empty
	// unless every assignment to the name gives the same constant.
	constants map[string]string
	// empty holds the names that every assignment makes empty.
	empty map[string]bool
	// computed holds the names with a substitution that a command such as READ gives a value.
	computed nameSet
}

// MayAssign reports whether the procedure has an assignment that may give a symbol its value.
func (p *Procedure) MayAssign(name string) bool {
	return p.assigned.mayHold(name) || p.assigned.computed.mayHold(name)
}

// gatherAssignments finds them in every record, before any command is read: a
// jump can bring an assignment before a command that stands above it.
func (a *analyzer) gatherAssignments() {
	a.assigned.constants, a.assigned.empty = map[string]string{}, map[string]bool{}
	for n := 0; n < len(a.records); {
		line, _ := a.join(n)
		if strings.Contains(line.Text, "=") {
			masked, _ := syntax.Mask(line.Text)
			a.assigned.gather(syntax.Parse(masked.StripDollar()))
		}
		n += line.Records()
	}
}

func (s *assignedSymbols) gather(statement syntax.Stmt) {
	for range syntax.MaxNesting {
		switch node := statement.(type) {
		case nil:
			return
		case *syntax.AssignStmt:
			value := constant(node)
			_, assigned := s.constants[node.Name]
			empty := isEmpty(node) && (!assigned || s.empty[node.Name])
			s.assign(node.Name, value)
			s.empty[node.Name] = empty
			for length := node.Shortest; 0 < length && length < min(len(node.Name), syntax.MaxName); length++ {
				s.assign(node.Name[:length], value)
			}
			return
		case *syntax.CommandStmt:
			if !syntax.HasHole(node.Verb().Raw) {
				return
			}
			statement = syntax.Parse(node.Rest()) // The word may stand for nothing.
		default:
			statement = statement.Inner()
		}
	}
}

func (s *assignedSymbols) assign(name, value string) {
	if former, assigned := s.constants[name]; assigned && former != value {
		value = ""
	}
	s.add(name)
	s.constants[name], s.empty[name] = value, false
}

func isEmpty(node *syntax.AssignStmt) bool {
	value := syntax.TrimBlanks(node.Value.Raw)
	return !node.Overlay && (value == `""` || (node.Literal && value == ""))
}

// constant returns the text that an assignment gives, or "" if it is not plain to see.
func constant(node *syntax.AssignStmt) string {
	value := syntax.TrimBlanks(node.Value.Raw)
	switch {
	case node.Overlay || syntax.HasHole(value) || strings.Contains(value, "!"):
		return ""
	case node.Literal:
		return syntax.Literal(value)
	case strings.HasPrefix(value, `"`) && strings.HasSuffix(value, `"`) && strings.Count(value, `"`) == 2:
		return syntax.Unquote(value)
	}
	return ""
}

// nameSet is a set of symbols or labels, some of which are only known in part.
type nameSet struct {
	exact map[string]bool
	// prefixes are what stands before the substitution in a computed name.
	prefixes []string
}

// maxPrefixes keeps a look-up cheap. Beyond it, any name may be in the set.
const maxPrefixes = 256

func (s *nameSet) add(name string) {
	prefix, _, computed := strings.Cut(name, string(syntax.BareHole))
	switch {
	case !computed && s.exact == nil:
		s.exact = map[string]bool{name: true}
	case !computed:
		s.exact[name] = true
	case len(s.prefixes) == maxPrefixes:
		s.prefixes = []string{""}
	case !slices.Contains(s.prefixes, prefix):
		s.prefixes = append(s.prefixes, prefix)
	}
}

// mayHold reports whether name is in the set, or could be one that is computed.
func (s *nameSet) mayHold(name string) bool {
	startsName := func(prefix string) bool { return strings.HasPrefix(name, prefix) }
	return s.exact[name] || slices.ContainsFunc(s.prefixes, startsName)
}
