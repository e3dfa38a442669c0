package dcl

import (
	"dclsh/dcl/internal/symbols"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
	"dclsh/lexicals"
)

// Symbol returns the value that a name has in an expression. The error is
// UNDSYM if it has none.
func (s *Session) Symbol(name string) (lexicals.Value, error) {
	value := s.in.Symbols().Lookup(syntax.Upcase(name))
	if !value.Present() {
		return value, status.UNDSYM
	}
	return value, nil
}

// SetSymbol defines a global symbol, and deletes a local one that would hide it.
// The error is IVSYMB for a name that cannot be assigned to.
func (s *Session) SetSymbol(name string, value lexicals.Value) error {
	name = syntax.Upcase(name)
	reserved := name == "$STATUS" || name == "$SEVERITY" || name == "$RESTART"
	switch {
	case reserved, !syntax.IsName(name):
		return status.IVSYMB
	case len(name) > syntax.MaxName:
		return status.SYMLNG
	case !value.Present():
		return status.BADPARAM
	case value.Size() > lexicals.MaxString:
		return status.BUFOVF
	}
	if err := s.in.SetGlobal(name, value); err != nil {
		return err
	}
	if local, found := s.in.Symbols().Describe(name, symbols.Local); found && local.Name == name {
		return s.in.Symbols().Delete(name, symbols.Local)
	}
	return nil
}
