package files

import (
	"cmp"
	"errors"

	"dclsh/dcl/internal/profile"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// profileParts says what /DEFAULT and /LIKE copy.
type profileParts uint8

const (
	onlyACL profileParts = 1 << iota
	ownerPart
	protectionPart

	wholeProfile = onlyACL | ownerPart | protectionPart
)

// A profileEditor works out what a SET command makes of each object's profile.
type profileEditor struct {
	utility
	edit   profile.Edit
	copied profileParts
	like   *security.Profile
}

func (u utility) newProfileEditor(copied profileParts) (_ *profileEditor, err error) {
	e := &profileEditor{utility: u, copied: copied}
	if parts := u.Values("COPY_ATTRIBUTE"); len(parts) > 0 && !parts.Has("ALL") {
		byName := map[string]profileParts{"ACL": onlyACL, "OWNER": ownerPart, "PROTECTION": protectionPart}
		for name, part := range byName {
			if !parts.Has(name) {
				e.copied &^= part
			}
		}
	}
	e.edit, err = u.notation().ReadEdit(u.List)
	if err != nil || !u.Has("LIKE") {
		return e, err
	}
	like := u.Values("LIKE")
	name, class := cmp.Or(like.Text("NAME"), like.Text("OBJECT_NAME")), profile.ClassIn(like, u.notation().Class)
	model, err := class.Find(u.Call, name)
	if err != nil && class == profile.File() {
		name = u.Files().Expand(rms.Name{Spec: name})
	}
	model.ACL = model.ACL.Propagated()
	e.like = &model.Profile
	return e, u.failure(status.OPENIN, status.SeverityError, name, err)
}

// start returns a profile with the parts of a model, which may be nil, and with its ACL edited.
func (e *profileEditor) start(p security.Profile, model *security.Profile) (_ security.Profile, err error) {
	var list *security.ACL
	if model != nil && e.copied&ownerPart != 0 {
		p.Owner = model.Owner
	}
	if model != nil && e.copied&protectionPart != 0 {
		p.Protection = model.Protection
	}
	if model != nil && e.copied&onlyACL != 0 {
		list = &model.ACL
	}
	p.ACL, err = e.edit.Apply(p.ACL, list)
	return p, err
}

// modify makes a change to a file, together with what the editor makes of its profile.
func (e *profileEditor) modify(entry *rms.Entry, info rms.Info, rest changeFunc) error {
	model, former := e.like, info.Profile()
	if e.Has("DEFAULT") {
		defaults, err := e.Files().DefaultProfile(entry)
		if err != nil {
			return err
		}
		model = &defaults
	}
	started, err := e.start(former, model)
	if err != nil {
		return err
	}
	info.Protection = started.Protection
	change, err := rest(entry, info)
	if err != nil {
		return err
	}
	if started.Protection != former.Protection {
		change.Protection = cmp.Or(change.Protection, &started.Protection)
	}
	if started.Owner != former.Owner {
		change.Owner = cmp.Or(change.Owner, &started.Owner)
	}
	if e.edit.IsUsed() && (started.ACL != former.ACL || former.ACL.Size() > 0) {
		change.ACL = &started.ACL
	}
	if change == (rms.Change{}) {
		return nil
	}
	return e.Files().Modify(entry, change)
}

// A changeFunc returns what a command's other qualifiers change in a file.
type changeFunc func(*rms.Entry, rms.Info) (rms.Change, error)

// setProfiles is the body of SET SECURITY and SET ACL.
func (u utility) setProfiles(copied profileParts) error {
	if err := u.checkSecurityCode(); err != nil {
		return err
	}
	e, err := u.newProfileEditor(copied)
	if err != nil {
		return err
	}
	if u.notation().Class != profile.File() {
		return u.eachOtherObject(e.setOther)
	}
	files, err := u.selectFiles("", u.own(status.OPENOUT, status.SeverityError))
	if err != nil {
		return err
	}
	files.followsLinks = u.asksForTargets()
	if _, err := u.change(nil, rms.Info{}); err != nil {
		return err
	}
	return files.each(func(entry *rms.Entry) error { return u.alter(entry, e.setFileProfile) })
}

// setFileProfile changes a file or a directory, and says so.
func (e *profileEditor) setFileProfile(entry *rms.Entry, info rms.Info) error {
	err := e.modify(entry, info, e.change)
	if err == nil {
		e.log(status.MODIFIED, entry)
	}
	return err
}

// setOther changes a queue or a table.
func (e *profileEditor) setOther(o profile.Object) error {
	if yes, err := e.confirmed("Modify %s ?", o.Name); !yes {
		return err
	}
	to, err := e.start(o.Profile, e.like)
	if err != nil {
		return e.carryOn(e.notChanged(o.Name, err))
	}
	to.Protection, err = changeCode(to.Protection, e.Values("PROTECTION"), e.notation().Letters)
	if err == nil && e.Has("OWNER") {
		to.Owner, err = e.uic(e.Text("OWNER"))
	}
	if err != nil {
		return err
	}
	if err := o.Store(to); err != nil {
		return e.carryOn(e.notChanged(o.Name, err))
	}
	e.log(status.MODIFIED, o.Name)
	return nil
}

// notChanged returns the message for an object that a SET command could not change.
func (u utility) notChanged(object any, cause error) error {
	missing, isMissing := errors.AsType[*profile.MissingEntry](cause)
	if !isMissing {
		return u.failure(status.WRITEERR, status.SeverityError, object, cause)
	}
	u.Report(status.NOSUCHACE.With(object))
	if err := u.Print("    " + missing.Entry); err != nil {
		return err
	}
	return u.own(status.WRITEERR, status.SeverityFatal).With(object)
}

// refused returns the message for a file that the process may not change. Each
// command has its own, and may have more than one.
func (u utility) refused(entry *rms.Entry, info rms.Info) error {
	isSetFile := u.Syntax.Name == "SET FILE"
	switch {
	case info.Denied&security.Control == 0 && u.Has("OWNER"):
		return u.failure(status.WRITEERR, status.SeverityFatal, entry, status.NOPRIV)
	case info.Denied&security.Control == 0:
		return u.notChanged(entry, status.PRV)
	case u.Syntax.Name == "SET PROTECTION":
		return status.PRONOTCHG.With(entry).Because(status.NOPRIV)
	case isSetFile && u.Has("PROTECTION"):
		u.Report(status.PRONOTCHG.With(entry).Because(status.NOPRIV))
		return status.PROERR.With(entry).Because(status.NOPRIV)
	}
	return u.failure(status.OPENIN, status.SeverityError, entry, status.NOPRIV)
}
