// Package profile reads, shows and edits security profiles: the owner, protection
// and access control list of a file, a queue or a logical name table.
package profile

import (
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/executive/queue"
	"dclsh/executive/security"
)

// A Class is a kind of object that has a profile.
type Class struct {
	Name    string
	Letters security.Letters
	// access names the bits of a [security.Access], lowest first.
	access [5]string
}

// File returns the class of files and directories.
func File() Class {
	return Class{"FILE", security.FileLetters, [...]string{"READ", "WRITE", "EXECUTE", "DELETE", "CONTROL"}}
}

// Queue returns the class of batch and output queues.
func Queue() Class {
	return Class{"QUEUE", queue.ProtectionLetters, [...]string{"READ", "SUBMIT", "MANAGE", "DELETE", "CONTROL"}}
}

// Table returns the class of shareable logical name tables.
func Table() Class {
	access := [...]string{"READ", "WRITE", "CREATE", "DELETE", "CONTROL"}
	return Class{"LOGICAL_NAME_TABLE", security.TableLetters, access}
}

func classes() []Class { return []Class{File(), Queue(), Table()} }

// ClassKeywords declares the classes of OpenVMS, of which most are refused.
func ClassKeywords() (declared []cld.Keyword) {
	const others = "CAPABILITY COMMON_EVENT_CLUSTER DEVICE GROUP_GLOBAL_SECTION ICC_ASSOCIATION " +
		"RESOURCE_DOMAIN SECURITY_CLASS SYSTEM_GLOBAL_SECTION VOLUME"
	for _, class := range classes() {
		declared = append(declared, cld.Keyword{Name: class.Name})
	}
	for name := range strings.FieldsSeq(others) {
		declared = append(declared, cld.Keyword{
			Name: name, Support: cld.Refused, Help: "Only files, queues and logical name tables have a profile here.",
		})
	}
	return declared
}

// ClassIn returns the class that CLASS or OBJECT_TYPE names in a list, or else otherwise.
func ClassIn(given cld.List, otherwise Class) Class {
	names := slices.Concat(given.Values("CLASS"), given.Values("OBJECT_TYPE"))
	for _, class := range classes() {
		if names.Has(class.Name) {
			return class
		}
	}
	return otherwise
}
