package files

import (
	"io/fs"
	"path/filepath"

	"dclsh/dcl/internal/cld"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// symlinkQualifier declares /SYMLINK for a command that can act on a symbolic link or on its target.
func symlinkQualifier(help string) []cld.Qualifier {
	const neverFollowed = "A wildcard or an ellipsis never passes through a link."
	return []cld.Qualifier{{
		Name: "SYMLINK", Kind: cld.OneOf, List: true, Optional: true, Help: help,
		Keywords: []cld.Keyword{
			{Name: "ELLIPSIS", Negatable: true, Support: cld.Meaningless, Help: neverFollowed},
			{Name: "TARGET", Negatable: true, Help: "The same as /NOSYMLINK."},
			{Name: "WILDCARD", Negatable: true, Support: cld.Meaningless, Help: neverFollowed},
		},
	}}
}

// linkOrTarget is [symlinkQualifier] for a command that by default does the given thing to the link.
func linkOrTarget(does string) []cld.Qualifier {
	return symlinkQualifier(does + " a symbolic link itself, which is the default. " +
		"/NOSYMLINK chooses the file that it leads to, unless that is a directory.")
}

// asksForTargets reports whether the command was told to act on what a link leads to.
func (u utility) asksForTargets() bool {
	return u.Negated("SYMLINK") || u.Values("SYMLINK").Has("TARGET")
}

// asksForLinks reports whether the command was told to act on a link itself.
func (u utility) asksForLinks() bool { return u.Has("SYMLINK") && !u.asksForTargets() }

// linkText returns what a symbolic link holds, and whether an entry is one.
func (u utility) linkText(entry *rms.Entry) (text string, isLink bool) {
	info, err := u.Files().Stat(entry)
	return info.Target, err == nil && info.Mode&fs.ModeSymlink != 0
}

// linkTarget returns the file that a link leads to. Any other entry, and a link to a directory, stand for themselves.
func (u utility) linkTarget(entry *rms.Entry) (*rms.Entry, error) {
	if _, isLink := u.linkText(entry); !isLink {
		return entry, nil
	}
	// This and Find each check that the target is within the account's reach.
	info, err := u.Files().StatTarget(entry)
	if err != nil || info.Mode.IsDir() {
		return entry, err
	}
	path, err := filepath.EvalSymlinks(entry.Path())
	if err != nil {
		return nil, status.FNF
	}
	target, err := u.Files().Find(u.Context(), rms.Name{Spec: u.Files().SpecOf(path)})
	if err != nil {
		return nil, err
	}
	// A name can be spelt so that it finds another file, such as one that differs only by case.
	if found, err := u.Files().Stat(target); err != nil || found.ID != info.ID {
		return nil, status.FNF
	}
	return target, nil
}
