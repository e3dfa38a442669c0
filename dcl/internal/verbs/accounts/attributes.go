package accounts

import (
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/uaf"
)

// attributeNames is in the order in which listings show the attributes.
var attributeNames = [...]struct {
	attribute     uaf.Attributes
	keyword, help string
}{
	{uaf.Resource, "RESOURCE", "On OpenVMS, holders may charge disk space to it."},
	{uaf.Dynamic, "DYNAMIC", "On OpenVMS, holders may turn it off and on."},
	{uaf.NoAccess, "NOACCESS", "On OpenVMS, it gives no access."},
	{uaf.Subsystem, "SUBSYSTEM", "On OpenVMS, holders may make protected subsystems with it."},
	{uaf.HolderHidden, "HOLDER_HIDDEN", "On OpenVMS, its holders are a secret."},
	{uaf.NameHidden, "NAME_HIDDEN", "On OpenVMS, its name is a secret."},
}

func attributesQualifier() cld.Qualifier {
	qualifier := cld.Qualifier{
		Name: "ATTRIBUTES", Kind: cld.OneOf, List: true, Optional: true,
		Help: "Turns attributes on, or off with NO. They are recorded and shown, and have no other effect.",
	}
	for _, a := range attributeNames {
		qualifier.Keywords = append(qualifier.Keywords, cld.Keyword{Name: a.keyword, Help: a.help, Negatable: true})
	}
	return qualifier
}

// applyAttributes does what /ATTRIBUTES asks to an identifier, or to a holder's hold on it.
func (u *authorize) applyAttributes(c *interp.Call, identifier, holder string) error {
	given := c.Values("ATTRIBUTES")
	if len(given) == 0 {
		return nil
	}
	return u.file.ChangeAttributes(identifier, holder, func(set uaf.Attributes) uaf.Attributes {
		for _, a := range attributeNames {
			switch {
			case given.Has(a.keyword):
				set |= a.attribute
			case given.Given(a.keyword):
				set &^= a.attribute
			}
		}
		return set
	})
}

func attributeList(set uaf.Attributes) string {
	var names []string
	for _, a := range attributeNames {
		if set&a.attribute != 0 {
			names = append(names, a.keyword)
		}
	}
	return strings.Join(names, " ")
}
