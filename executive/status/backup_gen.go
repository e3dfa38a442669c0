// Code generated from messages/backup.tsv by generate.go. DO NOT EDIT.

package status

// FacilityBACKUP is the facility BACKUP.
const FacilityBACKUP Facility = 0x0A3

// BackupOpenIn is "error opening !AS as input".
const BackupOpenIn Status = 0x00A3800A

// BackupOpenOut is "error opening !AS as output".
const BackupOpenOut Status = 0x00A38012

// LISINPSAV is "/LIST requires save set as input".
const LISINPSAV Status = 0x00A3808C

// NOTSAVESET is "!AS is not a BACKUP save set".
const NOTSAVESET Status = 0x00A38104

// VBNMISSING is "!AS has missing blocks !UL through !UL".
const VBNMISSING Status = 0x00A3822A

// VERIFYERR is "verification error for block !UL of !AS".
const VERIFYERR Status = 0x00A38272

// BackupNoFiles is "no files selected from !AS".
const BackupNoFiles Status = 0x00A38400

// BackupCopied is "copied !AS".
const BackupCopied Status = 0x00A39001

// HEADCOPIED is "copied !AS header".
const HEADCOPIED Status = 0x00A39009

// BackupCreated is "created !AS".
const BackupCreated Status = 0x00A39011

// CREDIR is "created directory !AS".
const CREDIR Status = 0x00A39019

// COMPARED is "compared !AS".
const COMPARED Status = 0x00A39021

// BackupDeleted is "deleted !AS".
const BackupDeleted Status = 0x00A39029

// NOBACKUP is "!AS data not copied, file marked NOBACKUP".
const NOBACKUP Status = 0x00A39033

// XORERRS is "!UL error!%S recovered by redundancy group in !AS".
const XORERRS Status = 0x00A3903B

// STARTVERIFY is "starting verification pass".
const STARTVERIFY Status = 0x00A39043

// STARTRECORD is "starting backup date recording pass".
const STARTRECORD Status = 0x00A3904B

// STARTDELETE is "starting file deletion pass".
const STARTDELETE Status = 0x00A39053

// BackupSpecial is "!AS not copied, file is a named pipe, socket or device".
const BackupSpecial Status = 0x00A3905B

// BackupConflict is "!AS is open for write by another user".
const BackupConflict Status = 0x00A39060

// BackupChanged is "!AS left as it is, file changed after it was copied".
const BackupChanged Status = 0x00A39068

// BLOCKLOST is "blocks !UL through !UL of !AS are lost".
const BLOCKLOST Status = 0x00A39072

// BLOCKCRC is "block !UL of !AS fails its CRC and cannot be rebuilt".
const BLOCKCRC Status = 0x00A3907A

// INVRECSIZ is "invalid record size in block !UL of !AS".
const INVRECSIZ Status = 0x00A39082

// INVRECTYP is "block !UL of !AS holds physical, compressed or encrypted data, which cannot be read".
const INVRECTYP Status = 0x00A3908A

// SETCUT is "!AS is cut short before block !UL".
const SETCUT Status = 0x00A39092

// BADDATA is "!AS may have bad data in blocks !UL through !UL".
const BADDATA Status = 0x00A3909A

// BackupBadName is "!AS in !AS is no valid name inside the output directory".
const BackupBadName Status = 0x00A390A2

// VIALINK is "!AS is a symbolic link, which BACKUP does not write through".
const VIALINK Status = 0x00A390AA

// NOTREPLACED is "!AS not replaced by a damaged copy".
const NOTREPLACED Status = 0x00A390B2

// ZIPDAMAGED is "!AS is damaged or cut short after byte !UL, and has no directory".
const ZIPDAMAGED Status = 0x00A390BA

// ZIPMEMBER is "cannot read !AS in !AS after byte !UL: !AS".
const ZIPMEMBER Status = 0x00A390C2

// BackupTooLong is "!AS not copied, its size or name does not fit in a save set of this block size".
const BackupTooLong Status = 0x00A390CA

// SHRUNK is "!AS not completely copied, file became shorter".
const SHRUNK Status = 0x00A390D2

// NOTRECORDED is "backup date of !AS not recorded".
const NOTRECORDED Status = 0x00A390DA

// BackupNotDeleted is "!AS not deleted".
const BackupNotDeleted Status = 0x00A390E2

// ONESAVESET is "only one of input and output may be a save set".
const ONESAVESET Status = 0x00A390EC

// WRONGUSE is "/!AS does not apply to this kind of operation".
const WRONGUSE Status = 0x00A390F4
