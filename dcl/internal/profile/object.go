package profile

import (
	"strings"

	"dclsh/dcl/internal/interp"
	"dclsh/executive/queue"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// An Object is one thing that has a profile.
type Object struct {
	Name string
	security.Profile
	// Store gives the object another profile. It is nil for a file, which has more to change.
	Store func(security.Profile) error
}

// Find returns the object of the class that has a name.
func (class Class) Find(c *interp.Call, name string) (Object, error) {
	switch class {
	case Queue():
		return findQueue(c, name)
	case Table():
		return findTable(c, strings.ToUpper(name))
	}
	entry, err := c.Files().Find(c.Context(), rms.Name{Spec: name})
	if err != nil {
		return Object{}, err
	}
	info, err := c.Files().Stat(entry)
	if err == nil && IsHidden(info) {
		err = status.NOPRIV
	}
	return Object{Name: entry.String(), Profile: info.Profile()}, err
}

// IsHidden reports whether a file's attributes are kept from the process, which may
// neither read nor control it.
func IsHidden(info rms.Info) bool { return info.Denied == security.Read|security.Control }

func findQueue(c *interp.Call, name string) (Object, error) {
	p, queues := c.Process(), c.Site().Queues
	if queues == nil {
		return Object{}, status.NOSUCHQUE
	}
	q, err := queues.Queue(p, queue.Translate(p, name))
	store := func(to security.Profile) error { return queues.SetProfile(p, q.Name, to) }
	return Object{q.Name, q.Profile(), store}, err
}

func findTable(c *interp.Call, name string) (Object, error) {
	view := c.Process().Names()
	table, profile, err := view.Profile(name)
	if err != nil {
		return Object{}, err
	}
	return Object{table.Name(), profile, func(to security.Profile) error { return view.SetProfile(table, to) }}, nil
}
