package files

import (
	"errors"
	"slices"
	"strings"
	"time"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

func setFileVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SET FILE",
			Help: "Changes the protection, ACL, dates or attributes of files, or gives a file a second name.",
			Example: `$ CREATE AUDIT.LOG
$ SET FILE/VERSION_LIMIT=3/PROTECTION=(GROUP,WORLD)/LOG AUDIT.LOG
%SET-I-MODIFIED, ...AUDIT.LOG;1 modified`,
			Params: []cld.Param{fileList("File", "The files to change.")},
			Qualifiers: selectionQualifiers(confirmAndLog("changed"), []cld.Qualifier{
				{
					Name: "ATTRIBUTES", Kind: cld.OneOf, List: true, Keywords: attributeKeywords(),
					Help: "Sets dates, and the record attributes that say how the file is read. " +
						"The bytes are not changed.",
				},
				{Name: "BACKUP", Help: "/NOBACKUP marks the file as one that is not to be backed up."},
				{Name: "ENTER", Kind: cld.File, Help: "Gives the file this name as well, as a hard link."},
				{Name: "ERASE_ON_DELETE", Help: "Makes DELETE and PURGE write zeros over the file first."},
				{Name: "EXPIRATION_DATE", Kind: cld.Time, Help: "Sets the date that /EXPIRED selects by."},
				ownerQualifier("OWNER_UIC"),
				protectionQualifier("The new protection"),
				{Name: "REMOVE", Help: "Removes this name of the file. The data goes with its last name."},
				versionLimitQualifier("the file"),
			},
				cld.Ignore(hostPlacesFiles, "CACHING_ATTRIBUTE", "END_OF_FILE", "EXTENSION", "GLOBAL_BUFFER", "MOVE",
					"PRESHELVED", "SHELVABLE", "TRUNCATE", "UNLOCK"),
				cld.Ignore(hostChecksData, "DATA_CHECK"),
				cld.Ignore("Files are changed whether or not they are open, and keep no statistics.", "SHARE", "STATISTICS"),
				linkOrTarget("Changes"),
				aclQualifiers(),
				cld.Refuse("There is no RMS journaling.", "AI_JOURNAL", "BI_JOURNAL", "RU_ACTIVE", "RU_FACILITY", "RU_JOURNAL"),
				cld.Refuse("The host cannot turn a directory into a plain file; use DELETE/TREE.", "DIRECTORY"),
				cld.Refuse("Files carry no semantic tag.", "SEMANTICS")),
			Conflicts: append(aclConflicts(), []string{"CREATED", "MODIFIED"}, []string{"ENTER", "REMOVE"}),
		},
		Image: "SETFILE", Success: quietSuccess,
		Run: as(status.FacilitySET, runSetFile),
	}
}

func attributeKeywords() []cld.Keyword {
	declared := []cld.Keyword{
		{Name: "ACCDATE", Kind: cld.Time, Help: "When it was last read."},
		{Name: "BAKDATE", Kind: cld.Time, Help: "When it was backed up."},
		{Name: "CREDATE", Support: cld.Refused, Help: "The host does not let a creation date be set; an earlier REVDATE serves as one."},
		{Name: "EXPDATE", Kind: cld.Time, Help: "When it expires."},
		{Name: "FSZ", Kind: cld.Number, Help: "The size of a VFC record's control bytes."},
		{Name: "LRL", Kind: cld.Number, Help: "The size of a fixed record, unless MRS gives it."},
		{Name: "MODDATE", Kind: cld.Time, Help: "The same as REVDATE."},
		{Name: "MRS", Kind: cld.Number, Help: "The greatest size of a record."},
		{Name: "ORG", Kind: cld.OneOf, Help: "The organization.", Keywords: keywords("IDX", "REL", "SEQ")},
		{Name: "RAT", Kind: cld.OneOf, Help: "The carriage control.", Keywords: keywords("BLK", "CR", "FTN", "MSB", "NONE", "PRN")},
		{Name: "REVDATE", Kind: cld.Time, Help: "When it was last changed."},
		{Name: "RFM", Kind: cld.OneOf, Help: "The record format.", Keywords: keywords("FIX", "STM", "STMCR", "STMLF", "UDF", "VAR", "VFC")},
	}
	for name := range strings.FieldsSeq("ATTDATE BKS DEQ EBK FFB GBC HBK VRS") {
		declared = append(declared, cld.Keyword{Name: name, Support: cld.Meaningless, Help: "It follows from the file itself."})
	}
	return declared
}

func runSetFile(u utility) error {
	files, err := u.filesToChange()
	if err != nil {
		return err
	}
	if _, err := u.fileChange(nil, rms.Info{}); err != nil {
		return err
	}
	editor, err := u.newProfileEditor(onlyACL)
	if err != nil {
		return err
	}
	entries, err := files.all()
	for i := 0; i < len(entries) && err == nil; i++ {
		err = u.alter(entries[i], editor.setFile)
	}
	return err
}

// filesToChange returns the files that a SET command is to change.
func (u utility) filesToChange() (*selection, error) {
	files, err := u.selectFiles("", u.own(status.SEARCHFAIL, status.SeverityError))
	if err != nil {
		return nil, err
	}
	files.followsLinks = u.asksForTargets()
	return files, nil
}

// alter changes one file, after any question, and reports a failure.
func (u utility) alter(entry *rms.Entry, change func(*rms.Entry, rms.Info) error) error {
	if yes, err := u.confirmed("Modify file %s ?", entry); !yes {
		return err
	}
	info, err := u.Files().Stat(entry)
	if err == nil {
		err = change(entry, info)
	}
	if errors.Is(err, status.PRV) {
		return u.carryOn(u.refused(entry, info))
	}
	return u.carryOn(u.notChanged(entry, err))
}

func (e *profileEditor) setFile(entry *rms.Entry, info rms.Info) error {
	u, err := e.utility, e.modify(entry, info, e.fileChange)
	switch name := entry.String(); {
	case err != nil:
	case u.Has("ENTER"):
		var link *rms.Entry
		target := rms.Name{Spec: u.Text("ENTER"), Source: entry}
		if link, err = u.Files().Link(entry, target); err == nil {
			u.log(status.ENTERED, name, link)
		}
	case u.Has("REMOVE"):
		if err = u.Files().Delete(entry); err == nil {
			u.log(status.REMOVED, name)
		}
	default:
		u.log(status.MODIFIED, name)
	}
	return err
}

// fileChange is [utility.change] with the dates and attributes that SET FILE has besides.
func (u utility) fileChange(entry *rms.Entry, info rms.Info) (rms.Change, error) {
	change, err := u.change(entry, info)
	if err != nil {
		return change, err
	}
	given, attributes := u.Values("ATTRIBUTES"), info.Attributes
	if change.Attributes != nil {
		attributes = *change.Attributes
	}
	if u.Negated("EXPIRATION_DATE") {
		attributes.Expires = time.Time{}
	}
	for _, value := range slices.Concat(u.List, given) {
		var date *time.Time
		if strings.HasSuffix(value.Text, "DATE") && len(value.Values) > 0 {
			if date, err = u.timeOf(cld.List{value}, value.Text); err != nil {
				return change, err
			}
		}
		setAttribute(value, date, &change, &attributes)
	}
	if err := u.settleFormat(entry, given, &attributes); err != nil {
		return change, err
	}
	if attributes != info.Attributes {
		change.Attributes = &attributes
	}
	return change, nil
}

// setAttribute takes in one qualifier or keyword, whose value is date if it is one.
func setAttribute(value cld.Value, date *time.Time, change *rms.Change, attributes *rms.Attributes) {
	switch first := value.Values.First(); value.Text {
	case "ACCDATE":
		change.Accessed = date
	case "MODDATE", "REVDATE":
		change.Modified = date
	case "BAKDATE":
		attributes.BackedUp = *date
	case "EXPDATE", "EXPIRATION_DATE":
		if date != nil {
			attributes.Expires = *date
		}
	case "BACKUP":
		attributes.NoBackup = value.Negated
	case "ERASE_ON_DELETE":
		attributes.Erase = !value.Negated
	case "MRS":
		attributes.RecordSize = max(0, int(first.Number))
	case "ORG":
		attributes.Organization = first.Text
	case "RAT":
		attributes.Carriage = first.Text
	case "RFM":
		attributes.Format = first.Text
	}
}

func setDirectoryVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SET DIRECTORY",
			Help: "Changes the owner or ACL of directories, or how many versions their files keep.",
			Example: `$ CREATE/DIRECTORY [.LOGS]
$ SET DIRECTORY/VERSION_LIMIT=5/LOG [.LOGS]
%SET-I-MODIFIED, ...LOGS.DIR;1 modified`,
			Params: []cld.Param{{Name: "directory-spec", Prompt: "Directory", Kind: cld.File, List: true, Help: "The directories to change."}},
			Qualifiers: selectionQualifiers(storedDateQualifiers(), confirmAndLog("changed"),
				[]cld.Qualifier{ownerQualifier("OWNER_UIC"), versionLimitQualifier("each file made in it")},
				aclQualifiers()),
			Conflicts: dateConflicts(aclConflicts()...),
		},
		Image: "SETFILE", Success: quietSuccess,
		Run: as(status.FacilitySET, runSetDirectory),
	}
}

func runSetDirectory(u utility) error {
	files, err := u.filesToChange()
	if err != nil {
		return err
	}
	if _, err := u.change(nil, rms.Info{}); err != nil {
		return err
	}
	editor, err := u.newProfileEditor(onlyACL)
	if err != nil {
		return err
	}
	for _, value := range u.Params(0) {
		for _, name := range u.directoryFiles(value.Text) {
			err := files.eachOf(rms.Name{Spec: name, Default: ".DIR"}, func(entry *rms.Entry) error {
				if !entry.IsDirectory() {
					return u.carryOn(status.NOTDIR.With(entry))
				}
				return u.alter(entry, editor.setFileProfile)
			})
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// directoryFiles returns specifications of the files of the directories that a text names.
func (u utility) directoryFiles(text string) []string {
	parsed, err := u.Files().Parse(rms.Name{Spec: text}, rms.ParseOptions{})
	if err != nil || parsed.Given&rms.NameField != 0 {
		return []string{text}
	}
	top, whole := strings.CutSuffix(parsed.Directory, "...]")
	if !whole {
		return []string{directoryFile(parsed.Spec)}
	}
	names := []string{directoryFile(rms.Spec{Device: parsed.Device, Directory: top + "]"})}
	if below := directoryFile(parsed.Spec); u.existing(rms.Name{Spec: below}) != nil {
		names = append(names, below)
	}
	return names
}
