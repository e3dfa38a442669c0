package profile

import (
	"cmp"
	"fmt"
	"strings"

	"dclsh/executive/security"
	"dclsh/executive/uaf"
)

// A Notation reads and writes the profiles of one class, with the names of a rights database.
type Notation struct {
	Class
	Accounts *uaf.File // Nil leaves every identifier a number.
}

type option struct {
	name string
	bit  security.ACEOptions
}

func options() []option {
	return []option{
		{"DEFAULT", security.DefaultACE},
		{"PROTECTED", security.ProtectedACE},
		{"NOPROPAGATE", security.NoPropagateACE},
	}
}

// Describe returns the lines that SHOW SECURITY prints for an object.
func (n Notation) Describe(name string, p security.Profile) []string {
	code := n.protection(p.Protection, ", ", func(category, access string) string {
		return strings.TrimSuffix(category[:1]+strings.ToLower(category[1:])+": "+access, ": ")
	})
	heading := "     Access Control List:"
	if p.ACL.Size() == 0 {
		heading += " <empty>"
	}
	lines := []string{
		"", name + " object of class " + n.Name, "     Owner: " + n.Owner(p.Owner),
		"     Protection: (" + code + ")", heading,
	}
	return append(lines, n.Lines(p.ACL)...)
}

// Owner returns the name of an owner, which may be a rights identifier.
func (n Notation) Owner(uic security.UIC) string { return n.identifier(security.Identifier(uic)) }

// Lines returns an indented line for each entry of a list.
func (n Notation) Lines(list security.ACL) (lines []string) {
	for e := range list.All() {
		lines = append(lines, "          "+n.entry(e))
	}
	return lines
}

func (n Notation) entry(e security.ACE) string {
	var chosen, identifiers, access []string
	for _, option := range options() {
		if e.Options&option.bit != 0 {
			chosen = append(chosen, option.name)
		}
	}
	optionsField := ""
	if len(chosen) > 0 {
		optionsField = ",OPTIONS=" + strings.Join(chosen, "+")
	}
	if e.IsDefaultProtection() {
		code := n.protection(e.Protection, ",", func(category, access string) string { return category + ":" + access })
		return "(DEFAULT_PROTECTION," + code + optionsField + ")"
	}
	for id := range e.Identifiers.All() {
		identifiers = append(identifiers, n.identifier(id))
	}
	for bit, name := range n.access {
		if e.Access&(1<<bit) != 0 {
			access = append(access, name)
		}
	}
	return fmt.Sprintf("(IDENTIFIER=%s%s,ACCESS=%s)",
		strings.Join(identifiers, "+"), optionsField, cmp.Or(strings.Join(access, "+"), "NONE"))
}

func (n Notation) protection(code security.Protection, separator string, format func(string, string) string) string {
	var fields []string
	for category := range security.World + 1 {
		fields = append(fields, format(category.String(), code.Of(category).Format(n.Letters)))
	}
	return strings.Join(fields, separator)
}

func (n Notation) identifier(id security.Identifier) string {
	uic := security.UIC(id)
	group, member := fmt.Sprintf("%o", uic.Group()), fmt.Sprintf("%o", uic.Member())
	switch {
	case id == security.Anyone:
		return "*"
	case !uaf.ID(id).IsUIC():
		return cmp.Or(n.nameOf(id), uaf.ID(id).String())
	case id == security.AnyGroup|security.AnyMember:
		return "[*,*]"
	case id&security.AnyGroup == security.AnyGroup:
		return "[*," + member + "]"
	case id&security.AnyMember == security.AnyMember:
		return "[" + cmp.Or(n.nameOf(id), group) + ",*]"
	case n.Accounts == nil:
		return uic.String()
	}
	return n.Accounts.FormatUIC(uic)
}

func (n Notation) nameOf(id security.Identifier) string {
	if n.Accounts == nil {
		return ""
	}
	return n.Accounts.Name(uaf.ID(id))
}
