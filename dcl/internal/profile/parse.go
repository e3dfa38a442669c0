package profile

import (
	"slices"
	"strconv"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/uaf"
)

// A field is one part of an entry, such as ACCESS=READ+WRITE.
type field struct {
	keyword, value string
	// after is the rest of the entry, which a message quotes.
	after string
}

func (f field) String() string { return strings.TrimSuffix(f.keyword+"="+f.value, "=") }

func (f field) is(keyword string) bool { return abbreviates(f.keyword, keyword) }

func (f field) invalid() error { return syntaxError(f.String()+f.after, status.IVACL) }

func abbreviates(word, name string) bool { return word != "" && strings.HasPrefix(name, word) }

func syntaxError(text string, cause error) error {
	return status.SYNTAX.In(status.FacilitySET).WithSeverity(status.SeverityFatal).With(text).Because(cause)
}

func fieldsOf(values cld.List) []field {
	fields, after := make([]field, len(values)), ")"
	for i, value := range slices.Backward(values) {
		keyword, text, _ := strings.Cut(strings.Replace(value.Text, ":", "=", 1), "=")
		text += strings.Join(value.Values.Texts(), "+")
		fields[i] = field{strings.ToUpper(keyword), strings.ToUpper(text), after}
		after = "," + fields[i].String() + after
	}
	return fields
}

// entries reads a qualifier's value, which is one entry or a list of them.
func (n Notation) entries(values cld.List) (entries []security.ACE, _ error) {
	if len(values) > 0 && values[0].Text != "" {
		values = cld.List{{Values: values}}
	}
	for _, value := range values {
		if value.Text != "" || len(value.Values) == 0 {
			return nil, syntaxError(value.Text, status.IVACL)
		}
		e, err := n.parseEntry(fieldsOf(value.Values))
		if err != nil {
			return nil, err
		}
		entries = append(entries, e)
	}
	return entries, nil
}

func (n Notation) parseEntry(fields []field) (e security.ACE, err error) {
	switch kind := fields[0]; {
	case kind.is("IDENTIFIER"):
		e.Identifiers, err = n.parseIdentifiers(kind)
	case kind.is("DEFAULT_PROTECTION") && kind.value == "" && n.Class == File():
		e.Protection = security.NewProtection(0, 0, 0, 0)
	case kind.is("ALARM_JOURNAL"), kind.is("AUDIT_JOURNAL"):
		err = status.NOTSUPP.With("an "+kind.keyword+" entry", "access is not audited")
	case kind.is("CREATOR"), kind.is("SUBSYSTEM"):
		err = status.NOTSUPP.With("a "+kind.keyword+" entry", "identifiers have no attributes here")
	default:
		err = kind.invalid()
	}
	for i := 1; i < len(fields) && err == nil; i++ {
		switch f := fields[i]; {
		case f.is("OPTIONS") && len(f.keyword) > 1:
			err = parseOptions(&e, f)
		case e.IsDefaultProtection():
			err = parseCategory(&e, f)
		case f.is("ACCESS"):
			err = n.parseAccess(&e, f)
		default:
			err = f.invalid()
		}
	}
	return e, err
}

func parseCategory(e *security.ACE, f field) error {
	code, ok := e.Protection.Parse(f.String(), security.FileLetters)
	if !ok && f.value != "" {
		return syntaxError(f.value+f.after, status.IVACL)
	}
	if !ok {
		return f.invalid()
	}
	e.Protection = code
	return nil
}

func parseOptions(e *security.ACE, f field) error {
	known := options()
	for word := range strings.SplitSeq(f.value, "+") {
		switch at := slices.IndexFunc(known, func(o option) bool { return abbreviates(word, o.name) }); {
		case at >= 0:
			e.Options |= known[at].bit
		case abbreviates(word, "HIDDEN"):
			return status.NOHIDDEN.With()
		case !abbreviates(word, "NONE"):
			return f.invalid()
		}
	}
	return nil
}

// parseAccess also takes a file's words for any class, as older procedures use them.
func (n Notation) parseAccess(e *security.ACE, f field) error {
	ofFiles := File().access
	names := slices.Concat(n.access[:], ofFiles[:])
	for word := range strings.SplitSeq(f.value, "+") {
		switch at := slices.IndexFunc(names, func(name string) bool { return abbreviates(word, name) }); {
		case at >= 0:
			e.Access |= 1 << (at % len(n.access))
		case !abbreviates(word, "NONE"):
			return f.invalid()
		}
	}
	return nil
}

func (n Notation) parseIdentifiers(f field) (security.Rights, error) {
	var ids []security.Identifier
	words := strings.Split(f.value, "+")
	for i, word := range words {
		if word == "" {
			return security.Rights{}, f.invalid()
		}
		id, ok := n.parseIdentifier(word)
		if !ok {
			return security.Rights{}, syntaxError(strings.Join(words[i:], "+")+f.after, status.NOSUCHID)
		}
		ids = append(ids, id)
	}
	return security.NewRights(ids...), nil
}

func (n Notation) parseIdentifier(text string) (security.Identifier, bool) {
	if text == "*" {
		return security.Anyone, true
	}
	if digits, isNumber := strings.CutPrefix(text, "%X"); isNumber {
		id, err := strconv.ParseUint(digits, 16, 32)
		return security.Identifier(id), err == nil
	}
	if ends := text[:1] + text[len(text)-1:]; ends != "[]" && ends != "<>" {
		return n.valueOf(text)
	}
	group, member, isPair := strings.Cut(strings.ReplaceAll(text[1:len(text)-1], " ", ""), ",")
	if !isPair {
		id, ok := n.valueOf(group)
		return id, ok && uaf.ID(id).IsUIC()
	}
	if id, isName := n.valueOf(member); isName {
		inGroup, ok := n.parseHalf(group, security.AnyGroup)
		return id, ok && uaf.ID(id).IsUIC() && id&inGroup == id&security.AnyGroup
	}
	high, isGroup := n.parseHalf(group, security.AnyGroup)
	low, isMember := n.parseHalf(member, security.AnyMember)
	return high | low, isGroup && isMember
}

// parseHalf reads the group or the member of a UIC, as the wildcard that is given for it says.
func (n Notation) parseHalf(text string, wildcard security.Identifier) (security.Identifier, bool) {
	if text == "*" {
		return wildcard, true
	}
	if id, isName := n.valueOf(text); isName {
		return id & wildcard, uaf.ID(id).IsUIC()
	}
	number, err := strconv.ParseUint(text, 8, 16)
	id := security.Identifier(number)
	if wildcard == security.AnyGroup {
		id = security.Identifier(security.NewUIC(uint16(number), 0))
	}
	return id, err == nil && id <= wildcard
}

func (n Notation) valueOf(name string) (security.Identifier, bool) {
	if n.Accounts == nil {
		return 0, false
	}
	id, found := n.Accounts.Value(name)
	return security.Identifier(id), found
}
