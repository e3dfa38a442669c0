// Package uaf is the user authorization file: accounts, their passwords, and
// the rights identifiers that they hold.
//
// Everything is read into memory when the file opens, so a login never waits
// for the disk. A change returns once it is on disk. The package checks no
// privileges; AUTHORIZE and LOGINOUT do that.
package uaf

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"dclsh/executive/internal/ascii"
	"dclsh/executive/status"
	"dclsh/executive/store"
)

const (
	accounts    store.Table[Account] = "uaf.accounts"
	identifiers store.Table[ID]      = "uaf.identifiers"
	histories   store.Table[History] = "uaf.logins"
)

// A File is the accounts and identifiers of one system. It is safe for
// concurrent use.
type File struct {
	store *store.Store

	editing sync.Mutex // Held from an edit's first check until it shows.

	mu         sync.RWMutex
	accounts   map[string]Account
	histories  map[string]History
	values     map[string]ID
	names      map[ID]string
	attributes map[ID]Attributes
	hostUser   string
	edition    uint64
}

// Open reads the accounts in a store. If there are none it makes the first
// ones, and calls unixName to learn what to call the host user's.
func Open(s *store.Store, unixName func() string) (*File, error) {
	f := &File{
		store: s, accounts: map[string]Account{}, histories: map[string]History{},
		values: map[string]ID{}, names: map[ID]string{}, attributes: map[ID]Attributes{},
	}
	if err := s.View(f.load); err != nil {
		return nil, err
	}
	if f.hostUser != "" {
		return f, nil
	}
	return f, f.edit(func(e *edit) error { return e.putFirstAccounts(unixName()) })
}

func (f *File) load(tx *store.Tx) error {
	for _, identifier := range builtIn {
		f.showIdentifier(identifier)
	}
	return cmp.Or(
		accounts.Each(tx, func(_ store.Key, a Account) error {
			f.showAccount(a)
			return nil
		}),
		identifiers.Each(tx, func(name store.Key, id ID) error {
			f.showIdentifier(Identifier{string(name), id})
			return nil
		}),
		attributeRecords.Each(tx, func(_ store.Key, r attributeRecord) error {
			f.attributes[r.Value] = r.Attributes
			return nil
		}),
		histories.Each(tx, func(name store.Key, h History) error {
			f.histories[string(name)] = h
			return nil
		}),
	)
}

func (f *File) showAccount(a Account) {
	f.accounts[a.Name] = a
	if a.HostUser {
		f.hostUser = a.Name
	}
}

func (f *File) showIdentifier(i Identifier) {
	f.values[i.Name], f.names[i.Value] = i.Value, i.Name
}

// Edition returns a number that changes whenever an account or identifier does.
func (f *File) Edition() uint64 {
	f.mu.RLock()
	defer f.mu.RUnlock()
	return f.edition
}

// Lookup returns the account with this name, in either case.
func (f *File) Lookup(name string) (Account, bool) {
	f.mu.RLock()
	defer f.mu.RUnlock()
	a, found := f.accounts[ascii.Upper(name)]
	return a.clone(), found
}

// HostUser returns the account of the Unix user whose system this is.
func (f *File) HostUser() Account {
	f.mu.RLock()
	defer f.mu.RUnlock()
	return f.accounts[f.hostUser].clone()
}

// Accounts returns every account, in order of name.
func (f *File) Accounts() []Account {
	f.mu.RLock()
	defer f.mu.RUnlock()
	all := make([]Account, 0, len(f.accounts))
	for _, a := range f.accounts {
		all = append(all, a.clone())
	}
	slices.SortFunc(all, func(a, b Account) int { return strings.Compare(a.Name, b.Name) })
	return all
}

// Add adds an account.
func (f *File) Add(a Account) error {
	return f.edit(func(e *edit) error {
		return cmp.Or(f.checkNewName(a.Name), e.putAccount(a.clone()))
	})
}

func (f *File) checkNewName(name string) error {
	if len(name) > maxNameLength {
		return status.NAMETOOBIG
	}
	if !validName(name, maxNameLength) {
		return status.INVUSERNAME
	}
	if _, taken := f.Lookup(name); taken {
		return status.UAEERR
	}
	return nil
}

// Modify stores what change makes of an account, unless change fails. It may
// alter anything but Name and HostUser.
func (f *File) Modify(name string, change func(*Account) error) error {
	f.editing.Lock()
	defer f.editing.Unlock()
	before, found := f.Lookup(name)
	if !found {
		return status.BADUSR.With(name)
	}
	// Hashing a password is slow, so it happens before the transaction.
	after := before
	if err := change(&after); err != nil {
		return err
	}
	after.Name, after.HostUser = before.Name, before.HostUser
	return f.commit(func(e *edit) error {
		if after.Password.Hash != before.Password.Hash {
			e.then(func() { f.changeHistory(after.Name, (*History).pardon) })
		}
		return e.putAccount(after)
	})
}

// Remove removes an account. Its files and its identifier stay.
func (f *File) Remove(name string) error {
	return f.edit(func(e *edit) error {
		_, err := e.takeAccount(name)
		return err
	})
}

// Rename gives an account another name, and stores what change makes of it.
// It keeps its login directory, and the history of its logins starts afresh.
func (f *File) Rename(name, newName string, change func(*Account) error) error {
	return f.edit(func(e *edit) error {
		a, err := e.takeAccount(name)
		if err != nil {
			return err
		}
		if err := cmp.Or(f.checkNewName(newName), change(&a)); err != nil {
			return err
		}
		if a.Directory == "" {
			a.Device, a.Directory = UsersRoot+":", store.Text("["+a.Name+"]")
		}
		a.Name, a.HostUser = newName, false
		return e.putAccount(a)
	})
}

// takeAccount removes an account and returns it.
func (e *edit) takeAccount(name string) (Account, error) {
	a, found := e.file.Lookup(name)
	switch {
	case !found:
		return a, status.BADUSR.With(name)
	case a.permanent():
		return a, status.REMERR.With(a.Name)
	}
	key := a.Name
	e.then(func() { delete(e.file.accounts, key); delete(e.file.histories, key) })
	return a, cmp.Or(accounts.Delete(e.tx, store.Key(key)), histories.Delete(e.tx, store.Key(key)))
}
