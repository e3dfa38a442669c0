package security

import (
	"slices"
	"testing"
)

func TestProfileAllows(t *testing.T) {
	const payroll, night Identifier = 0x80010000, 0x80010001
	owner, clerk := NewUIC(0o200, 1), NewUIC(0o200, 2)
	entry := func(access Access, ids ...Identifier) ACE { return ACE{Identifiers: NewRights(ids...), Access: access} }
	group := Identifier(NewUIC(0o200, 0)) | AnyMember
	forNewFiles := ACE{Identifiers: NewRights(payroll), Options: DefaultACE, Access: Write}
	holder := Subject{UIC: clerk, Rights: NewRights(payroll)}
	for _, row := range []struct {
		name    string
		who     Subject
		entries []ACE
		want    Access
	}{
		{"no entry applies", holder, []ACE{entry(0, night)}, Read | Execute},
		{"an entry replaces the group's access", holder, []ACE{entry(Write, payroll)}, Write},
		{"the first decides", holder, []ACE{entry(0, group), entry(Read, Identifier(clerk))}, 0},
		{"all identifiers are needed", holder, []ACE{entry(Write, payroll, night), entry(Delete, Anyone)}, Delete},
		{"a default entry decides nothing", holder, []ACE{forNewFiles, {}}, Read | Execute},
		{"control can be granted", holder, []ACE{entry(Control, AnyGroup|AnyMember)}, Control},
		{"the owner keeps the code", Subject{UIC: owner}, []ACE{entry(0, Anyone)}, Read | Write | Control},
		{"so does GRPPRV", Subject{UIC: clerk, Privileges: Of(GRPPRV)}, []ACE{entry(0, Anyone)}, Delete | Control},
		{"READALL only reads", Subject{UIC: clerk, Privileges: Of(READALL)}, []ACE{entry(0, Anyone)}, Read},
		{"BYPASS", Subject{UIC: clerk, Privileges: Of(BYPASS)}, []ACE{entry(0, Anyone)}, AllAccess | Control},
	} {
		list, _ := NewACL(row.entries...)
		object := Profile{owner, NewProtection(Delete, Read|Write, Read, Execute), list}
		var got Access
		for access := Read; access <= Control; access <<= 1 {
			if object.Allows(row.who, access) {
				got |= access
			}
		}
		if got != row.want {
			t.Errorf("%s: got access %05b, want %05b", row.name, got, row.want)
		}
	}
}

func FuzzStoredACL(f *testing.F) {
	list, _ := NewACL(ACE{Identifiers: NewRights(Anyone), Access: Read}, ACE{Protection: 0xFA00})
	text, _ := list.MarshalText()
	f.Add(text)
	f.Add(text[:8])
	f.Fuzz(func(t *testing.T, text []byte) {
		var list ACL
		if list.UnmarshalText(text) != nil {
			return
		}
		entries := slices.Collect(list.All())
		again, ok := NewACL(entries...)
		if !ok || !slices.Equal(slices.Collect(again.All()), entries) {
			t.Errorf("%v did not survive being stored", entries)
		}
	})
}
