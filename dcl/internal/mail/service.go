// Package mail keeps the mail of accounts, and hands what is for the Internet
// to the host's sendmail.
//
// A message is built in a [Body], whose bytes wait in a file that has no name.
// [Service.Send] resolves the recipients (address.go), composes the message once
// (compose.go), and copies it to each of them (send.go). An account's [Mailbox]
// is a Maildir, which no process reaches through its own file rights.
package mail

import (
	"strconv"
	"sync"

	"dclsh/executive"
	"dclsh/executive/logical"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/executive/store"
	"dclsh/executive/uaf"
)

// The limits. That on blocks gives way to the system logical name DCLSH$MAIL_QUOTA.
const (
	defaultBlocks = 1_000_000
	maxMessages   = 50_000
	maxFolders    = 1000
	maxRecipients = 1000
	maxParts      = 256
	maxHeaderText = 4096
	maxHeader     = 256 << 10
)

// WorkingMemory is about what buffers and headers take while a message is read or sent.
const WorkingMemory = 256 << 10

// A Service is the mail of one system. It is safe for concurrent use.
type Service struct {
	folder   string
	accounts *uaf.File
	store    *store.Store

	// mu makes checking a limit and adding to a mailbox one step.
	mu sync.Mutex
}

// New returns the service that keeps its Maildirs in a host folder, which it
// makes on first use. If an argument is missing, every use gives NOMAIL.
func New(folder string, accounts *uaf.File, database *store.Store) *Service {
	return &Service{folder: folder, accounts: accounts, store: database}
}

// Check returns NOMAIL if the system keeps no mail.
func (s *Service) Check() error {
	if s.folder == "" || s.accounts == nil || s.store == nil {
		return status.NOMAIL
	}
	return nil
}

// A Profile holds a user's settings. The names of its fields are stored.
type Profile struct {
	Forward      store.Text `json:"forward,omitzero"`
	PersonalName store.Text `json:"personalName,omitzero"`
}

const profiles store.Table[Profile] = "mail"

// Profile returns the settings under a name, which need not be an account's.
func (s *Service) Profile(name string) (profile Profile, err error) {
	err = s.store.View(func(tx *store.Tx) error {
		profile, _, err = profiles.Get(tx, store.Key(name))
		return err
	})
	return profile, err
}

// EachProfile calls visit for all settings, in order of name.
func (s *Service) EachProfile(visit func(name string, profile Profile) error) error {
	return s.store.View(func(tx *store.Tx) error {
		return profiles.Each(tx, func(key store.Key, profile Profile) error { return visit(string(key), profile) })
	})
}

// SetPersonalName sets the text that follows the caller's address. An empty one removes it.
func (s *Service) SetPersonalName(p *executive.Process, text string) error {
	if err := checkLength("the personal name", text); err != nil {
		return err
	}
	return s.changeProfile(p, p.Username(), func(profile *Profile) { profile.PersonalName = store.Text(text) })
}

// SetForward sends a name's mail on to a list of addresses. An empty list ends that.
func (s *Service) SetForward(p *executive.Process, name, list string) error {
	if !isName(name) {
		return status.USERSPEC.With(printable(name))
	}
	if err := checkLength("the forwarding address", list); err != nil {
		return err
	}
	for _, text := range splitList(list) {
		target, err := parseAddress(text, p.System().Node())
		if err != nil {
			return err
		}
		if err := target.checkPrivilege(p); err != nil {
			return err
		}
	}
	return s.changeProfile(p, name, func(profile *Profile) { profile.Forward = store.Text(list) })
}

func (s *Service) changeProfile(p *executive.Process, name string, change func(*Profile)) error {
	defer p.Waiting()()
	return s.store.Update(func(tx *store.Tx) error {
		profile, _, err := profiles.Get(tx, store.Key(name))
		if err != nil {
			return err
		}
		change(&profile)
		if profile == (Profile{}) {
			return profiles.Delete(tx, store.Key(name))
		}
		return profiles.Put(tx, store.Key(name), profile)
	})
}

func checkLength(what, text string) error {
	if len(text) > maxHeaderText {
		return status.LIMIT.With("the length of "+what, maxHeaderText)
	}
	return nil
}

// siteSetting translates a name in the system table. It asks SWAPPER, because
// a process can give the table's own name another meaning.
func siteSetting(system *executive.System, name string) string {
	found, _, _ := system.Swapper().Names().Translate(logical.Query{Name: name, Table: logical.SystemTable})
	return found.Text()
}

// quota returns how many bytes of mail an account may keep.
func quota(system *executive.System) int64 {
	blocks, err := strconv.ParseUint(siteSetting(system, "DCLSH$MAIL_QUOTA"), 10, 31)
	if err != nil {
		blocks = defaultBlocks
	}
	return int64(blocks) * rms.BlockSize
}
