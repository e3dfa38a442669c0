package login

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"dclsh/executive/host"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/executive/uaf"
)

// Places finds the login folders of accounts. It is safe for concurrent use.
type Places struct {
	Accounts *uaf.File
	// Users is the host folder behind [uaf.UsersRoot].
	Users string
	// Guarded lists the host paths that no confined account may come to own.
	Guarded []string
	// Resolver translates specifications on the system's own authority, so
	// that no user's logical name can move a login folder.
	Resolver *rms.Process

	listed atomic.Pointer[homeList]
}

// A homeList is what [Places.Homes] last found. Each file that a confined process
// opens asks for it, so it is kept until the accounts change. A logical name or
// a link can move a folder too, so it is never kept long.
type homeList struct {
	homes   []rms.Home
	edition uint64
	expires time.Time
}

// home returns the host path of an account's login folder.
func (pl *Places) home(a uaf.Account, environment host.Environment) (string, error) {
	switch place := a.Default(); {
	case place == uaf.HostHome:
		return hostHome(environment), nil
	case a.Directory == "":
		return filepath.Join(pl.Users, strings.ToLower(a.Name)), nil
	case filepath.IsAbs(place):
		return filepath.Clean(place), nil
	default:
		path, err := pl.Resolver.Locate(place)
		return filepath.Clean(path), err
	}
}

// hostHome falls back on the system's own $HOME for a job that has none.
func hostHome(environment host.Environment) string {
	home, _ := environment.Lookup("HOME")
	if !filepath.IsAbs(home) {
		home, _ = os.UserHomeDir()
	}
	return filepath.Join("/", home)
}

// prepare returns the login folder of an account that is logging in, and makes
// it if it is one of the system's.
func (pl *Places) prepare(a uaf.Account, environment host.Environment) (string, error) {
	home, err := pl.home(a, environment)
	switch {
	case err != nil:
		return "", status.DEFDIR.With(a.Default()).Because(err)
	case !a.Holds(uaf.HostAccess) && pl.exposes(home):
		return "", status.BADHOME.With(a.Name)
	case filepath.Dir(home) == pl.Users:
		if err := os.MkdirAll(home, 0o700); err != nil {
			return "", status.DEFDIR.With(a.Default()).Because(err)
		}
	}
	return home, nil
}

// exposes reports whether the owner of a folder would own something guarded.
func (pl *Places) exposes(folder string) bool {
	info, err := os.Stat(folder)
	return err == nil && slices.ContainsFunc(pl.Guarded, func(guarded string) bool {
		if real, err := filepath.EvalSymlinks(guarded); err == nil {
			guarded = real
		}
		for ; ; guarded = filepath.Dir(guarded) {
			if above, err := os.Stat(guarded); err == nil && os.SameFile(info, above) {
				return true
			}
			if guarded == "/" {
				return false
			}
		}
	})
}

// Homes lists the login folders that privileges open to a confined account.
// The host user's is not among them, since it is full of the host's own files.
func (pl *Places) Homes() []rms.Home {
	list, edition := pl.listed.Load(), pl.Accounts.Edition()
	if list == nil || list.edition != edition || time.Now().After(list.expires) {
		list = &homeList{pl.findHomes(), edition, time.Now().Add(time.Second)}
		pl.listed.Store(list)
	}
	return list.homes
}

func (pl *Places) findHomes() (homes []rms.Home) {
	for _, a := range pl.Accounts.Accounts() {
		if a.HostUser || a.Name == uaf.DefaultName {
			continue
		}
		path, err := pl.home(a, host.Environment{})
		if err != nil {
			continue
		}
		if a.Directory == "" || !pl.exposes(path) {
			homes = append(homes, rms.Home{Path: path, Owner: a.UIC})
		}
	}
	return homes
}
