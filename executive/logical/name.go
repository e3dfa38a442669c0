// Package logical keeps logical names and their tables.
//
// A [System] holds the tables that every process shares, a [Job] those of one
// process tree, and a [View] those of one process. Names are reached through a
// View, which applies its owner's privileges and quotas. As on OpenVMS, the
// name of a table is itself a logical name, kept in one of two directories, so
// a process changes its search order by redefining LNM$FILE_DEV.
//
// Everything here is safe for concurrent use.
package logical

import (
	"strings"

	"dclsh/executive/security"
	"dclsh/executive/status"
)

// The limits on a logical name.
const (
	MaxName   = 255       // Bytes in the name.
	MaxValue  = 128 << 10 // Bytes in one value.
	MaxValues = 128       // Values in a search list.
	MaxDepth  = 10        // Translations that may follow from one another.
)

// Attributes is a set of the attributes of a name or of one of its values.
type Attributes uint8

// The attributes of a name, then those of a value.
const (
	NoAlias   Attributes = 1 << iota // No outer access mode may have the name.
	Confine                          // SPAWN does not copy the name.
	Concealed                        // File specifications show the name and not this value.
	Terminal                         // This value is not translated again.
)

// Has reports whether every attribute in wanted is in the set.
func (a Attributes) Has(wanted Attributes) bool { return a&wanted == wanted }

// A Channel numbers one of a process's open streams. Zero is no channel.
type Channel uint32

// A Value is one equivalence string of a name.
type Value struct {
	Text       string
	Attributes Attributes
}

// A Name is a logical name at one access mode. A Name that a table has
// returned is shared, and must not be changed.
type Name struct {
	Name       string
	Values     []Value // More than one make a search list. A table's name has none.
	Channel    Channel // The open stream of a process-permanent file.
	Mode       security.AccessMode
	Attributes Attributes

	origin origin
	table  *Table // The table that this entry of a directory stands for.

	alternative *alternative // See Unless.
}

// origin says how a name came to be, which decides what it counts against.
type origin uint8

const (
	defined  origin = iota
	builtIn         // Not charged to any quota.
	holdsOut        // Shared and made since start-up, so it keeps the system up.
)

// NewName returns a name that has no attributes.
func NewName(name string, mode security.AccessMode, values ...string) Name {
	n := Name{Name: name, Mode: mode, Values: make([]Value, len(values))}
	for i, text := range values {
		n.Values[i].Text = text
	}
	return n
}

// IsTable reports whether n is the name of a table.
func (n *Name) IsTable() bool { return n.table != nil }

// Text returns the first value. It is "" for a nil Name.
func (n *Name) Text() string {
	if n == nil || len(n.Values) == 0 {
		return ""
	}
	return n.Values[0].Text
}

// cost is what a name takes of the table's quota. Against a limit in a site's
// own figures, such as JTQUOTA, the overheads are close to those of OpenVMS, so
// that it holds as many names. Against PGFLQUOTA they are the memory that is used.
func (t *Table) cost(n *Name) int {
	if n.origin == builtIn {
		return 0
	}
	nameOverhead, valueOverhead := 176, 32
	if _, limited := t.quota.(*allowance); limited || t.shareable {
		nameOverhead, valueOverhead = 32, 8
	}
	size := nameOverhead + len(n.Name)
	for _, value := range n.Values {
		size += valueOverhead + len(value.Text)
	}
	return size
}

func (n *Name) validate(t *Table) error {
	if n.Name == "" || len(n.Name) > MaxName || t.kind == directoryTable && !isTableName(n.Name) {
		return status.IVLOGNAM
	}
	if len(n.Values) == 0 || len(n.Values) > MaxValues || n.Mode > security.User {
		return status.BADPARAM
	}
	for _, value := range n.Values {
		if len(value.Text) > MaxValue || value.Text == "" && t.kind != environmentTable {
			return status.IVLOGNAM
		}
		if t.kind == environmentTable && (strings.ContainsAny(n.Name, "=\x00") || strings.Contains(value.Text, "\x00")) {
			return status.IVLOGNAM
		}
	}
	return nil
}

func isTableName(name string) bool {
	const maxTableName = 31
	for i := range len(name) {
		c := name[i]
		if letter := c | 0x20; (letter < 'a' || letter > 'z') && (c < '0' || c > '9') && c != '$' && c != '_' {
			return false
		}
	}
	return name != "" && len(name) <= maxTableName
}
