package uaf

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"dclsh/executive/security"
	"dclsh/executive/store"
)

// The accounts that every system has, beside its owner's.
const (
	// DefaultName is the account that new ones are copied from.
	DefaultName = "DEFAULT"
	// SystemName is the account that runs the start-up procedure.
	SystemName = "SYSTEM"
)

// Where accounts log in if they name no directory.
const (
	// UsersRoot is the logical name of the folder that holds one for each.
	UsersRoot = "SYS$USERS"
	// HostHome stands for the home folder of the Unix user.
	HostHome = "$HOME"
)

const maxNameLength = 12

// An Account is one record of the user authorization file.
type Account struct {
	Name string       `json:"name"`
	UIC  security.UIC `json:"uic"`
	// Owner names the person, and Account whoever pays for their use.
	Owner   store.Text `json:"owner,omitzero"`
	Account store.Text `json:"account,omitzero"`
	// HostUser marks the account of the Unix user whose system this is.
	HostUser bool `json:"hostUser,omitzero"`

	// Device and Directory are where the account logs in. Without a Directory
	// that is $HOME for the host user, and otherwise a folder of its own.
	Device    store.Text `json:"device,omitzero"`
	Directory store.Text `json:"directory,omitzero"`
	// LoginProcedure is LGICMD. It is empty for SYS$LOGIN:LOGIN.COM.
	LoginProcedure store.Text `json:"lgicmd,omitzero"`
	// CLI and CLITables are only recorded, since every login gets DCL. Empty means DCL's own.
	CLI       store.Text `json:"cli,omitzero"`
	CLITables store.Text `json:"cliTables,omitzero"`

	Flags Flags `json:"flags,omitzero"`
	// Expiration is when logins stop, or the zero time for never.
	Expiration time.Time `json:"expiration,omitzero"`
	Schedule   Schedule  `json:"schedule,omitzero"`
	Password   Password  `json:"password,omitzero"`

	AuthorizedPrivileges security.Privileges `json:"privileges"`
	DefaultPrivileges    security.Privileges `json:"defaultPrivileges"`
	// Rights holds the values of the identifiers granted to the account.
	Rights []ID `json:"rights,omitzero"`
	// Grants says how each of them was granted. One that is missing is the zero Grant.
	Grants map[ID]Grant `json:"grants,omitzero"`

	Priority int `json:"priority"`
	// Quotas holds limits by the names of the quotas. One that is missing
	// takes the system's default.
	Quotas map[string]int64 `json:"quotas,omitzero"`

	// These limit the jobs of the user, the jobs of all users with the same
	// Account, and the user's detached processes. Zero is no limit.
	MaxJobs        int `json:"maxJobs,omitzero"`
	MaxAccountJobs int `json:"maxAccountJobs,omitzero"`
	MaxDetached    int `json:"maxDetached,omitzero"`
}

// Copy returns a new account with the settings of a. It has no password and
// holds no identifier, so that neither is handed on unnoticed.
func (a Account) Copy(name string) Account {
	a = a.clone()
	a.Name, a.HostUser, a.Rights, a.Grants = name, false, nil, nil
	a.Password = a.Password.rules()
	return a
}

func (a Account) clone() Account {
	a.Rights, a.Grants, a.Quotas = slices.Clone(a.Rights), maps.Clone(a.Grants), maps.Clone(a.Quotas)
	return a
}

// Default returns the login directory as a file specification or a host path.
// It is [HostHome] for a host user who has named none.
func (a Account) Default() string {
	device, directory := string(a.Device), string(a.Directory)
	switch {
	case directory == "" && a.HostUser:
		return HostHome
	case directory == "":
		return UsersRoot + ":[" + a.Name + "]"
	case strings.ContainsAny(directory, "/:"):
		return directory
	}
	return cmp.Or(device, "HOST0:") + directory
}

// Expired reports whether the account's time is up.
func (a Account) Expired(now time.Time) bool {
	return !a.Expiration.IsZero() && !now.Before(a.Expiration)
}

// SetQuota changes the quota of the given name.
func (a *Account) SetQuota(name string, limit int64) {
	if a.Quotas == nil {
		a.Quotas = map[string]int64{}
	}
	a.Quotas[name] = limit
}

// Holds reports whether the identifier is granted to the account.
func (a Account) Holds(id ID) bool { return slices.Contains(a.Rights, id) }

// permanent reports whether the system depends on the account.
func (a Account) permanent() bool {
	return a.HostUser || a.Name == DefaultName || a.Name == SystemName
}

// validName reports whether name is made of 1 to limit capitals, digits,
// dollar signs and underscores.
func validName(name string, limit int) bool {
	return name != "" && len(name) <= limit && legalPart(name) == name
}

// legalPart drops from name what a user name may not contain.
func legalPart(name string) string {
	return strings.Map(func(c rune) rune {
		if 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' || c == '$' || c == '_' {
			return c
		}
		return -1
	}, name)
}
