package uaf

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"dclsh/executive/internal/ascii"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// An ID is the value of a rights identifier. It is either a UIC or, with its
// top bit set, a general identifier.
type ID uint32

// The identifiers that every system has. LOGINOUT hands out all but the last,
// according to how a job began.
const (
	Batch ID = generalBit + 1 + iota
	Dialup
	Interactive
	Local
	Network
	Remote

	// HostAccess lets its holder use the host's files, programs and variables.
	HostAccess ID = generalBit + 0x1000
)

const (
	generalBit          = 1 << 31
	firstSiteID      ID = generalBit + 0x10000
	wholeGroup          = 0o177777
	maxIdentifierLen    = 31
)

// An Identifier is a name for an ID.
type Identifier struct {
	Name  string
	Value ID
}

var builtIn = [...]Identifier{
	{"BATCH", Batch}, {"DIALUP", Dialup}, {"INTERACTIVE", Interactive}, {"LOCAL", Local},
	{"NETWORK", Network}, {"REMOTE", Remote}, {"HOST$ACCESS", HostAccess},
}

// GeneralID returns the general identifier with the given number, and whether
// that is one which a site may use.
func GeneralID(number uint32) (ID, bool) {
	id := ID(number | generalBit)
	return id, id >= firstSiteID && id < generalBit+1<<28
}

// GroupID returns the identifier of the whole group that a UIC belongs to.
func GroupID(uic security.UIC) ID { return ID(security.NewUIC(uic.Group(), wholeGroup)) }

// IsUIC reports whether id stands for a user or a group.
func (id ID) IsUIC() bool { return id&generalBit == 0 }

// String returns the value as AUTHORIZE shows it.
func (id ID) String() string {
	if uic := security.UIC(id); id.IsUIC() {
		return fmt.Sprintf("[%06o,%06o]", uic.Group(), uic.Member())
	}
	return fmt.Sprintf("%%X%08X", uint32(id))
}

// Value returns the value of the identifier with this name, in either case.
func (f *File) Value(name string) (ID, bool) {
	f.mu.RLock()
	defer f.mu.RUnlock()
	id, found := f.values[ascii.Upper(name)]
	return id, found
}

// Name returns the name of the identifier with this value, or "".
func (f *File) Name(id ID) string {
	f.mu.RLock()
	defer f.mu.RUnlock()
	return f.names[id]
}

// Format returns the name of an identifier, or its value if it has none.
func (f *File) Format(id ID) string { return cmp.Or(f.Name(id), id.String()) }

// FormatUIC returns a UIC as [GROUP,USER] or [USER] if it has a name, and
// otherwise in numbers.
func (f *File) FormatUIC(uic security.UIC) string {
	group, user := f.Name(GroupID(uic)), f.Name(ID(uic))
	switch {
	case user == "":
		return uic.String()
	case group == "":
		return "[" + user + "]"
	}
	return "[" + group + "," + user + "]"
}

// Identifiers returns every identifier, in order of name.
func (f *File) Identifiers() []Identifier {
	f.mu.RLock()
	defer f.mu.RUnlock()
	all := make([]Identifier, 0, len(f.values))
	for name, id := range f.values {
		all = append(all, Identifier{name, id})
	}
	slices.SortFunc(all, func(a, b Identifier) int { return strings.Compare(a.Name, b.Name) })
	return all
}

// AddIdentifier adds an identifier, and returns its value. Given a value of
// zero, it chooses a general one that it has never chosen before.
func (f *File) AddIdentifier(name string, id ID) (ID, error) {
	err := f.edit(func(e *edit) error {
		if err := f.checkNewIdentifier(name); err != nil {
			return err
		}
		if f.Name(id) != "" {
			return status.DUPIDENT
		}
		for id == 0 || f.Name(id) != "" {
			serial, err := identifiers.Next(e.tx)
			if err != nil {
				return err
			}
			id = firstSiteID + ID(serial-1)
		}
		return e.putIdentifier(Identifier{name, id})
	})
	return id, err
}

func (f *File) checkNewIdentifier(name string) error {
	if !validName(name, maxIdentifierLen) || strings.Trim(name, "0123456789") == "" {
		return status.IVIDENT
	}
	if _, taken := f.Value(name); taken {
		return status.DUPLNAM
	}
	return nil
}

// changeable returns the value of an identifier that is not built in.
func (f *File) changeable(name string) (ID, error) {
	id, found := f.Value(name)
	switch {
	case !found:
		return 0, status.NOSUCHID
	case !id.IsUIC() && id < firstSiteID:
		return 0, status.IVIDENT
	}
	return id, nil
}

// RenameIdentifier gives an identifier another name. Its holders keep it.
func (f *File) RenameIdentifier(name, newName string) error {
	return f.edit(func(e *edit) error {
		id, err := f.changeable(name)
		if err := cmp.Or(err, f.checkNewIdentifier(newName)); err != nil {
			return err
		}
		return cmp.Or(e.deleteIdentifier(id), e.putIdentifier(Identifier{newName, id}))
	})
}

// MoveIdentifier makes the identifier of a user stand for another UIC.
func (f *File) MoveIdentifier(name string, uic security.UIC) error {
	return f.edit(func(e *edit) error {
		id, err := f.changeable(name)
		switch {
		case err != nil:
			return err
		case !id.IsUIC():
			return status.IVIDENT
		case f.Name(ID(uic)) != "":
			return status.DUPIDENT
		}
		return cmp.Or(e.deleteIdentifier(id), e.putIdentifier(Identifier{f.Name(id), ID(uic)}),
			e.putAttributes(id, 0), e.putAttributes(ID(uic), f.Attributes(id)))
	})
}

// RemoveIdentifier takes an identifier from its holders and removes it.
func (f *File) RemoveIdentifier(name string) error {
	return f.edit(func(e *edit) error {
		id, err := f.changeable(name)
		if err != nil {
			return err
		}
		for _, holder := range f.Holders(id) {
			holder.revoke(id)
			if err := e.putAccount(holder); err != nil {
				return err
			}
		}
		return cmp.Or(e.deleteIdentifier(id), e.putAttributes(id, 0))
	})
}

// Holders returns the accounts that an identifier is granted to.
func (f *File) Holders(id ID) []Account {
	if id.IsUIC() {
		return nil
	}
	return slices.DeleteFunc(f.Accounts(), func(a Account) bool { return !a.Holds(id) })
}

// Grant gives an identifier to an account, from its next login.
func (f *File) Grant(identifier, account string) error {
	return f.Modify(account, func(a *Account) error {
		id, found := f.Value(identifier)
		switch {
		case !found:
			return status.NOSUCHID
		case id < HostAccess:
			return status.IVIDENT
		case a.Holds(id):
			return status.DUPIDENT
		}
		a.Rights = append(a.Rights, id)
		a.setGrant(id, Grant{Order: f.lastGrant(id) + 1})
		return nil
	})
}

// lastGrant returns the order of an identifier's latest holder.
func (f *File) lastGrant(id ID) (last int) {
	f.mu.RLock()
	defer f.mu.RUnlock()
	for _, a := range f.accounts {
		last = max(last, a.Grants[id].Order)
	}
	return last
}

// Revoke takes an identifier from an account, from its next login.
func (f *File) Revoke(identifier, account string) error {
	return f.Modify(account, func(a *Account) error {
		id, _ := f.Value(identifier)
		if !a.Holds(id) {
			return status.NOSUCHID
		}
		a.revoke(id)
		return nil
	})
}

func (a *Account) revoke(id ID) {
	a.Rights = slices.DeleteFunc(a.Rights, func(held ID) bool { return held == id })
	delete(a.Grants, id)
}
