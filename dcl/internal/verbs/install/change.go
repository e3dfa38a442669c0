package install

import (
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// An attribute is a qualifier that an entry remembers, and its word in a listing.
type attribute struct {
	qualifier, word string
	takesValues     bool
}

// unpurged is the attribute of /NOPURGE.
const unpurged = "NOPURGE"

func attributes() []attribute {
	return []attribute{
		{"OPEN", "Open", false}, {"HEADER_RESIDENT", "Hdr", false}, {"SHARED", "Shar", true},
		{"PRIVILEGED", "Prv", true}, {"PROTECTED", "Prot", false}, {"WRITABLE", "Wrt", true},
		{"EXECUTE_ONLY", "Xonly", false}, {"ACCOUNTING", "Acnt", false}, {"RESIDENT", "Resid", true},
		{"AUTHPRIVILEGES", "Authprv", true}, {"ARB_SUPPORT", "Arb", true},
	}
}

func fileParam() cld.Param {
	return cld.Param{Name: "file-spec", Prompt: "File", Kind: cld.File, Help: "The default is SYS$SYSTEM:.EXE."}
}

func fileName(c *interp.Call) rms.Name { return rms.Name{Spec: c.Param(0), Default: "SYS$SYSTEM:.EXE"} }

func changeVerbs() []interp.Verb {
	log := cld.Qualifier{Name: "LOG", Help: "Lists the entry."}
	qualifiers := []cld.Qualifier{log, {Name: "PURGE", Help: "With /NOPURGE, the command PURGE leaves the entry."}}
	for _, a := range attributes() {
		q := cld.Qualifier{Name: a.qualifier, Help: "Shows as " + a.word + " in the list, and has no other effect."}
		if a.takesValues {
			q.Kind, q.List, q.Optional = cld.Text, true, true
		}
		qualifiers = append(qualifiers, q)
	}
	verb := func(name, help string, qualifiers []cld.Qualifier, run func(*interp.Call) error) interp.Verb {
		declared := cld.Syntax{Name: name, Help: help, Qualifiers: qualifiers}
		if name != "PURGE" {
			declared.Params = []cld.Param{fileParam()}
		}
		return interp.Verb{Syntax: declared, Run: func(c *interp.Call) error {
			if !c.Process().Has(security.CMKRNL) {
				return status.NOCMKRNL
			}
			return run(c)
		}}
	}
	return []interp.Verb{
		verb("ADD", "Puts a file on the list.", qualifiers, add),
		verb("CREATE", "The same as ADD.", qualifiers, add),
		verb("REPLACE", "Changes a file's entry, or adds one. It keeps the attributes that are not named.",
			qualifiers, replace),
		verb("REMOVE", "Takes a file off the list. The file itself stays.", []cld.Qualifier{log}, remove),
		verb("DELETE", "The same as REMOVE.", []cld.Qualifier{log}, remove),
		verb("PURGE", "Takes off the list every file that was added without /NOPURGE.", nil, purge),
	}
}

func knownFiles(c *interp.Call) *executive.KnownFiles { return c.Process().System().KnownFiles() }

// describe returns an entry with no attributes for the file that the command names.
func describe(c *interp.Call) (executive.KnownFile, error) {
	entry, err := c.Files().Find(c.Context(), fileName(c))
	if err == nil && !entry.OnDisk() {
		err = status.FNF
	}
	if err != nil {
		openIn := status.OPENIN.In(status.FacilityINSTALL).WithSeverity(status.SeverityError)
		return executive.KnownFile{}, openIn.With(c.Files().Expand(fileName(c))).Because(err)
	}
	spec := entry.Spec()
	directory, _, _ := strings.Cut(onVolume(entry), ">")
	return executive.KnownFile{
		Path: entry.Path(), Directory: directory + ">" + spec.Type, Name: spec.Name + spec.Version,
	}, nil
}

// onVolume names a file as INSTALL does: by its disk's label, and with angle brackets.
func onVolume(entry *rms.Entry) string {
	directory, file, _ := strings.Cut(strings.TrimPrefix(entry.OnVolume(), "["), "]")
	return "DISK$" + entry.Volume().Label + ":<" + directory + ">" + file
}

// failure returns the warning that an action on the command's file failed.
func failure(c *interp.Call, action string, cause status.Status) error {
	name := c.Files().Expand(fileName(c))
	if entry, err := c.Files().Find(c.Context(), fileName(c)); err == nil && entry.OnDisk() {
		name = strings.TrimSuffix(onVolume(entry), entry.Spec().Version)
	}
	return status.INSTALLFAIL.With(action, name).Because(cause)
}

func add(c *interp.Call) error {
	file, err := describe(c)
	if err != nil {
		return err
	}
	if _, known := knownFiles(c).Lookup(file.Path); known {
		return failure(c, "CREATE", status.KFEEXISTS)
	}
	return put(c, file)
}

func replace(c *interp.Call) error {
	file, err := describe(c)
	if err != nil {
		return err
	}
	former, known := knownFiles(c).Lookup(file.Path)
	if !known {
		c.Report(status.NOPREV.With(c.Files().Expand(fileName(c))))
	}
	file.Attributes, file.Privileges = former.Attributes, former.Privileges
	return put(c, file)
}

// put stores an entry with the command's qualifiers applied to it.
func put(c *interp.Call, file executive.KnownFile) error {
	former := file.Attributes
	file.Attributes = nil
	for _, a := range attributes() {
		if c.Flag(a.qualifier, slices.Contains(former, a.qualifier)) {
			file.Attributes = append(file.Attributes, a.qualifier)
		}
	}
	if !c.Flag("PURGE", !slices.Contains(former, unpurged)) {
		file.Attributes = append(file.Attributes, unpurged)
	}
	if c.Given("PRIVILEGED") {
		privileges, err := givenPrivileges(c)
		if err != nil {
			return err
		}
		file.Privileges = privileges
	}
	if err := knownFiles(c).Put(file); err != nil || !c.Has("LOG") {
		return err
	}
	return printEntries(c, []executive.KnownFile{file}, true)
}

func givenPrivileges(c *interp.Call) (security.Privileges, error) {
	words := c.Values("PRIVILEGED").Texts()
	switch {
	case c.Negated("PRIVILEGED"):
		return 0, nil
	case len(words) == 0:
		return security.AllPrivileges, nil
	}
	changes, err := security.ParseChanges(words...)
	if err != nil {
		return 0, status.IVKEYW.At(strings.Join(words, ","))
	}
	return changes.Apply(0), nil
}

// findEntry returns the entry of the file that the command names, which may have been deleted.
func findEntry(c *interp.Call, action string) (executive.KnownFile, error) {
	path, _ := c.Files().HostPath(fileName(c)) // A name with no path has no entry.
	if entry, err := c.Files().Find(c.Context(), fileName(c)); err == nil {
		path = entry.Path()
	}
	file, known := knownFiles(c).Lookup(path)
	if !known || !isVisible(c, file) {
		return file, failure(c, action, status.NOKFEFND)
	}
	return file, nil
}

func remove(c *interp.Call) error {
	file, err := findEntry(c, "REMOVE")
	if err != nil {
		return err
	}
	knownFiles(c).Remove(file.Path)
	if !c.Has("LOG") {
		return nil
	}
	return printEntries(c, []executive.KnownFile{file}, false)
}

func purge(c *interp.Call) error {
	for _, file := range knownFiles(c).List() {
		if !slices.Contains(file.Attributes, unpurged) {
			knownFiles(c).Remove(file.Path)
		}
	}
	return nil
}
