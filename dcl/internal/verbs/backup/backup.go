// Package backup holds the BACKUP command.
//
// Every operation takes files one at a time from a source, which is a disk
// (disk.go) or a save set or ZIP file (archive.go), and hands each to whatever
// saves, restores, compares or lists it. A copy is a restore whose source is a
// disk. All files are reached through package rms, so an account stays confined.
package backup

import (
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
)

// Verbs returns the BACKUP command.
func Verbs() []interp.Verb {
	return []interp.Verb{{
		Syntax: cld.Syntax{
			Name: "BACKUP", WasAbsent: true, Data: cld.IgnoresData,
			Help: "Copies trees of files, saves them in a save set, and lists, compares or restores a save set " +
				"or a ZIP file. Versions, dates, protection and record formats are kept.\n\n" +
				"Save sets are in OpenVMS's own format. Put /SAVE_SET after the name of a save set or a ZIP file; " +
				"a name on a tape needs none.",
			Example: `$ CREATE/DIRECTORY [.WORK]
$ CREATE [.WORK]NOTES.TXT
$ BACKUP [.WORK...] WORK.BCK/SAVE_SET
$ BACKUP/LOG WORK.BCK/SAVE_SET [.AGAIN]
%BACKUP-S-CREDIR, created directory ...AGAIN]
%BACKUP-S-CREATED, created ...AGAIN]NOTES.TXT;1`,
			Params: []cld.Param{
				{Name: "input-spec", Prompt: "From", Kind: cld.File, List: true,
					Help: "The files, or a save set. A name with no version means every version."},
				{Name: "output-spec", Prompt: "To", Kind: cld.File, Optional: true,
					Help: "A save set, or a directory: [X] takes all the files, [X...] their tree, and [*...] " +
						"gives each its own directory again. Only /LIST needs none."},
			},
			Qualifiers: slices.Concat(operationQualifiers(), selectionQualifiers(), outputQualifiers(), absentQualifiers()),
			Conflicts: [][]string{
				{"CREATED", "MODIFIED", "BACKUP", "EXPIRED"}, {"NEW_VERSION", "OVERLAY", "REPLACE"}, {"BRIEF", "FULL"},
				{"COMPARE", "VERIFY"}, {"COMPARE", "DELETE"}, {"COMPARE", "RECORD"},
			},
		},
		Image: "BACKUP", Success: 0x10000001,
		Run: run,
	}}
}

func operationQualifiers() []cld.Qualifier {
	return []cld.Qualifier{
		{Name: "SAVE_SET", Positional: true, Help: "Says that the name before it is a save set or a ZIP file."},
		{Name: "LIST", Kind: cld.File, Optional: true,
			Help: "Lists the whole of the save set that is read or written, on SYS$OUTPUT or in a file."},
		{Name: "BRIEF", Help: "Makes /LIST give one line to each file, which is the default."},
		{Name: "FULL", Help: "Makes /LIST give all the attributes of each file."},
		{Name: "COMPARE", Help: "Compares the input with the output, and changes neither."},
		{Name: "VERIFY", Help: "Compares the input with the output once that has been written."},
		{Name: "RECORD", Help: "Gives each file that was saved or copied a backup date, for /SINCE=BACKUP."},
		{Name: "DELETE", Help: "Deletes each file that was saved or copied, once its copy is on the disk."},
		{Name: "IMAGE", Help: "Takes every file of the input disk, and restores each to its own directory and owner. " +
			"It erases nothing."},
		{Name: "CONFIRM", Help: "Asks before each file is taken. The answers are YES, NO, ALL and QUIT."},
		{Name: "LOG", Help: "Names each file as it is done."},
		{Name: "IGNORE", Kind: cld.OneOf, List: true, Help: "Takes what would be left out.", Keywords: []cld.Keyword{
			{Name: "INTERLOCK", Help: "Takes the files that are open for writing, with a warning."},
			{Name: "NOBACKUP", Help: "Takes the data of the files that are marked NOBACKUP."},
			{Name: "ACCESSIBILITY", Support: cld.Meaningless, Help: tapesAreFolders},
			{Name: "LABEL_PROCESSING", Support: cld.Meaningless, Help: tapesAreFolders},
		}},
	}
}

func selectionQualifiers() []cld.Qualifier {
	return []cld.Qualifier{
		{Name: "SELECT", Kind: cld.File, List: true, Help: "Takes only the files of a save set that match."},
		{Name: "EXCLUDE", Kind: cld.File, List: true, Help: "Leaves out the files that match."},
		{Name: "BEFORE", Kind: cld.Time, Default: "TODAY",
			Help: "Selects the files dated before a time. BACKUP means each file's own backup date."},
		{Name: "SINCE", Kind: cld.Time, Default: "TODAY",
			Help: "Selects the files dated at or after a time. BACKUP selects those changed since /RECORD."},
		{Name: "MODIFIED", Help: "Makes /BEFORE and /SINCE test the date of the last change, which is the default."},
		{Name: "CREATED", Help: "Makes /BEFORE and /SINCE test the creation date."},
		{Name: "BACKUP", Help: "Makes /BEFORE and /SINCE test the backup date."},
		{Name: "EXPIRED", Help: "Makes /BEFORE and /SINCE test the expiration date."},
		{Name: "BY_OWNER", Kind: cld.Text, Optional: true, Positional: true,
			Help: "After the input, selects the files of one owner, by default yourself. After the output, gives " +
				"its owner: a UIC, DEFAULT for yourself, PARENT for that of the directory, or ORIGINAL, " +
				"which is the default."},
		{Name: "OWNER_UIC", Kind: cld.Text, Optional: true, Positional: true, Help: "The older name of /BY_OWNER."},
		{Name: "INTERCHANGE",
			Help: "Leaves out ACLs, and saves a directory file only if it is selected as any other file would be."},
	}
}

func outputQualifiers() []cld.Qualifier {
	return []cld.Qualifier{
		{Name: "NEW_VERSION", Help: "Gives a file the next version number, if its own or a higher one exists."},
		{Name: "REPLACE", Help: "Lets a file take the place of an existing one of the same version."},
		{Name: "OVERLAY", Help: "The same as /REPLACE, so that the existing file is whole until its copy is."},
		{Name: "BLOCK_SIZE", Kind: cld.Number,
			Help: "The size of a new save set's blocks, from 2048 to 65535 bytes. The default is 32256."},
		{Name: "GROUP_SIZE", Kind: cld.Number,
			Help: "How many blocks of a new save set share a redundancy block, up to 100. The default is 10; " +
				"0 writes none."},
		{Name: "CRC", Help: "Writes and checks a CRC for each block of a save set, which is the default."},
		{Name: "COMMENT", Kind: cld.Text, Help: "A text that the listing of a new save set shows."},
		{Name: "PROTECTION", Kind: cld.Any, Optional: true, Help: "The protection of a new save set."},
	}
}

const tapesAreFolders = "A tape is a folder, where each save set is a file that is found by its name."

func absentQualifiers() []cld.Qualifier {
	return slices.Concat(
		cld.Ignore(tapesAreFolders, "ASSIST", "DENSITY", "DISMOUNT", "EXACT_ORDER", "LABEL", "MEDIA_FORMAT",
			"RELEASE_TAPE", "REWIND", "TAPE_EXPIRATION", "UNLOAD"),
		cld.Ignore("The host's file system decides where a file is stored and how it is read.",
			"BUFFER_COUNT", "FAST", "INITIALIZE", "IO_LOAD", "TRUNCATE"),
		cld.Ignore("Each name of a file that has several is saved as a file of its own.", "ALIAS"),
		cld.Ignore("A long run shows its progress on a terminal unasked.", "PROGRESS_REPORT"),
		cld.Refuse("A disk is a folder, and has no blocks or volumes of its own.", "PHYSICAL", "VOLUME"),
		cld.Refuse("Save sets are neither compressed nor encrypted; use a host program for that.",
			"DATA_FORMAT", "ENCRYPT"),
		cld.Refuse("A restore deletes nothing; restore each later save set with /REPLACE.", "INCREMENTAL"),
		cld.Refuse("There are no journals; /LIST=file records what was saved.", "JOURNAL"))
}
