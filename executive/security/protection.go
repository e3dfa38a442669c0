package security

import "strings"

// Access is a set of ways to use an object.
type Access uint8

// The kinds of access. Devices use the third and fourth bit for physical and
// logical I/O, and logical name tables use the third for Create.
const (
	Read Access = 1 << iota
	Write
	Execute
	Delete
	// Control is the right to change the owner, protection and ACL. A protection code has no bit for it.
	Control

	Create    = Execute
	AllAccess = Read | Write | Execute | Delete
)

// Letters spells the four kinds of access for one class of object.
type Letters string

// The spellings of each class of object.
const (
	FileLetters   Letters = "RWED"
	DeviceLetters Letters = "RWPL"
	TableLetters  Letters = "RWCD"
)

// Format spells the access, such as RWE.
func (a Access) Format(letters Letters) string {
	var text []byte
	for i := range len(letters) {
		if a&(1<<i) != 0 {
			text = append(text, letters[i])
		}
	}
	return string(text)
}

// A Category is a class of user, as seen from an object's owner.
type Category uint8

// The categories, in the order that a protection code lists them.
const (
	System Category = iota
	Owner
	Group
	World
)

// String returns the category's keyword, such as OWNER.
func (c Category) String() string { return [...]string{"SYSTEM", "OWNER", "GROUP", "WORLD"}[c] }

// A Protection is a protection code in its OpenVMS form: four bits for each
// category, where a set bit denies. So the zero value allows everything.
type Protection uint16

// NewProtection returns the code that gives each category the stated access.
func NewProtection(system, owner, group, world Access) Protection {
	return Protection(0).With(System, system).With(Owner, owner).With(Group, group).With(World, world)
}

// Of returns the access that the code gives to a category.
func (p Protection) Of(c Category) Access { return Access(^p>>(4*c)) & AllAccess }

// With returns the code with one category's access replaced.
func (p Protection) With(c Category, a Access) Protection {
	return p&^(0xF<<(4*c)) | Protection(^a&AllAccess)<<(4*c)
}

// Parse reads a code such as (S:RWED,O=RW,G,W:R), with or without its
// parentheses. A category that the text leaves out keeps its access from p.
func (p Protection) Parse(text string, letters Letters) (code Protection, ok bool) {
	text = strings.TrimSpace(text)
	if strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")") {
		text = text[1 : len(text)-1]
	}
	for entry := range strings.SplitSeq(text, ",") {
		name, spelling := entry, ""
		if i := strings.IndexAny(entry, ":="); i >= 0 {
			name, spelling = entry[:i], entry[i+1:]
		}
		category, known := parseCategory(strings.TrimSpace(name))
		access, valid := parseAccess(strings.TrimSpace(spelling), letters)
		if !known || !valid {
			return 0, false
		}
		p = p.With(category, access)
	}
	return p, true
}

func parseCategory(word string) (Category, bool) {
	for c := range World + 1 {
		if abbreviates(word, c.String()) {
			return c, true
		}
	}
	return 0, false
}

func parseAccess(spelling string, letters Letters) (Access, bool) {
	var access Access
	for i := range len(spelling) {
		bit := strings.IndexByte(string(letters), spelling[i]&^('a'-'A'))
		if bit < 0 {
			return 0, false
		}
		access |= 1 << bit
	}
	return access, true
}

// String returns the form that DIRECTORY prints, such as (RWED,RWED,RE,).
func (p Protection) String() string {
	return "(" + p.join(",", func(_ Category, a Access) string { return a.Format(FileLetters) }) + ")"
}

// Format returns the form that [Protection.Parse] reads, such as S:RWED,O:RWED,G:RE,W.
func (p Protection) Format(letters Letters) string {
	return p.join(",", func(c Category, a Access) string {
		return strings.TrimSuffix(c.String()[:1]+":"+a.Format(letters), ":")
	})
}

// Long returns the form that the lexical functions give, such as
// SYSTEM=RWED, OWNER=RWED, GROUP=RE, WORLD.
func (p Protection) Long(letters Letters) string {
	return p.join(", ", func(c Category, a Access) string {
		return strings.TrimSuffix(c.String()+"="+a.Format(letters), "=")
	})
}

func (p Protection) join(separator string, format func(Category, Access) string) string {
	var fields [World + 1]string
	for c := range World + 1 {
		fields[c] = format(c, p.Of(c))
	}
	return strings.Join(fields[:], separator)
}

// A Subject is whoever asks for access: a UIC, the privileges now enabled, and the identifiers held.
type Subject struct {
	UIC        UIC
	Privileges Privileges
	Rights     Rights
}

// Allows reports whether the code lets who use an object of the given owner in
// all the wanted ways. A subject gets the access of every category it falls in.
func (p Protection) Allows(who Subject, owner UIC, want Access) bool {
	if who.Privileges.Has(BYPASS) {
		return true
	}
	sameGroup := who.UIC.Group() == owner.Group()
	granted := p.Of(World)
	if sameGroup {
		granted |= p.Of(Group)
	}
	if who.UIC == owner {
		granted |= p.Of(Owner)
	}
	if who.UIC.Group() <= MaxSystemGroup || who.Privileges.Has(SYSPRV) || sameGroup && who.Privileges.Has(GRPPRV) {
		granted |= p.Of(System)
	}
	if who.Privileges.Has(READALL) {
		granted |= Read
	}
	return want&^granted == 0
}
