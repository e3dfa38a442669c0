// Code generated from messages/files.tsv by generate.go. DO NOT EDIT.

package status

// FacilitySORT is the facility SORT.
const FacilitySORT Facility = 0x01C

// FacilityDIFF is the facility DIFF.
const FacilityDIFF Facility = 0x06C

// FacilityDUMP is the facility DUMP.
const FacilityDUMP Facility = 0x099

// FacilityCONV is the facility CONV.
const FacilityCONV Facility = 0x0B2

// FacilityFDL is the facility FDL.
const FacilityFDL Facility = 0x0B4

// FacilityCHECKSUM is the facility CHECKSUM.
const FacilityCHECKSUM Facility = 0x0DB

// FacilitySEARCH is the facility SEARCH.
const FacilitySEARCH Facility = 0x8D7

// AppendedBlocks is "!AS appended to !AS (!UL block!%S)".
const AppendedBlocks Status = 0x00001001

// AppendedRecords is "!AS appended to !AS (!UL record!%S)".
const AppendedRecords Status = 0x00001009

// CopiedBlocks is "!AS copied to !AS (!UL block!%S)".
const CopiedBlocks Status = 0x00001061

// CopiedRecords is "!AS copied to !AS (!UL record!%S)".
const CopiedRecords Status = 0x00001069

// NEWFILES is "!UL file!%S created".
const NEWFILES Status = 0x00001091

// OVERLAY is "!AS being overwritten".
const OVERLAY Status = 0x000010AB

// REPLACED is "!AS being replaced".
const REPLACED Status = 0x000010BB

// BadKeywordValue is "'!AS' is an invalid keyword value".
const BadKeywordValue Status = 0x00001114

// NOWILD is "no wildcard permitted".
const NOWILD Status = 0x0000112C

// NOTCOPIED is "!AS not copied".
const NOTCOPIED Status = 0x000011B8

// NOTCMPLT is "!AS not completely copied".
const NOTCMPLT Status = 0x000011C0

// FILNOTDEL is "error deleting !AS".
const FILNOTDEL Status = 0x000011F0

// DELVER is "explicit version number or wild card required".
const DELVER Status = 0x0000120A

// PURGEVER is "version numbers not permitted".
const PURGEVER Status = 0x00001212

// NOFILPURG is "no files purged".
const NOFILPURG Status = 0x0000122B

// FILNOTPUR is "error deleting !AS".
const FILNOTPUR Status = 0x00001230

// EXISTS is "!AS already exists".
const EXISTS Status = 0x00001293

// RENAMED is "!AS renamed to !AS".
const RENAMED Status = 0x000012A3

// PROTECTED is "protection on !AS changed to !AS".
const PROTECTED Status = 0x000012AB

// DIRNOTCRE is "!AS directory file not created".
const DIRNOTCRE Status = 0x000012C2

// TOTAL is "!UL file!%S deleted (!UL block!%S)".
const TOTAL Status = 0x00001313

// FILPURG is "!AS deleted (!UL block!%S)".
const FILPURG Status = 0x0000131B

// FILDEL is "!AS deleted (!UL block!%S)".
const FILDEL Status = 0x00001323

// NOFILES is "no files selected".
const NOFILES Status = 0x00001330

// INVALANS is "!AS is an invalid answer".
const INVALANS Status = 0x00001368

// SYMLINKERR is "error creating symbolic link !AS".
const SYMLINKERR Status = 0x000013F2

// BADKEY is "invalid key specification".
const BADKEY Status = 0x001C802C

// BADORDER is "merge input !AS is out of order".
const BADORDER Status = 0x001C80D0

// SAMEFILE is "no differences found".
const SAMEFILE Status = 0x006C8009

// FILAREDIF is "files are different".
const FILAREDIF Status = 0x006C8013

// MAXDIF is "maximum number of difference records encountered - DIF aborted".
const MAXDIF Status = 0x006C8018

// MRGGTMTCH is "value of !UL for /MERGE is greater than /MATCH value of !UL!/!_/MERGE set to !UL".
const MRGGTMTCH Status = 0x006C8020

// PARGTMTCH is "value of !UL for /PARALLEL is greater than /MATCH value of !UL!/!_/PARALLEL set to !UL".
const PARGTMTCH Status = 0x006C8028

// DIFFSyntax is "command syntax error".
const DIFFSyntax Status = 0x006C8054

// DIFFSegment is "command line segment in error!/!_!_\!AS\".
const DIFFSegment Status = 0x006C805C

// NOLOWVER is "no lower version of file !AS found".
const NOLOWVER Status = 0x006C8064

// MODIFIED is "!AS modified".
const MODIFIED Status = 0x00778703

// ENTERED is "!AS entered as !AS".
const ENTERED Status = 0x0077870B

// REMOVED is "removed directory entry for !AS".
const REMOVED Status = 0x00778713

// NOTDIR is "!AS is not a directory file".
const NOTDIR Status = 0x00778718

// NoFilesFound is "no files found".
const NoFilesFound Status = 0x00798000

// RTL is "record longer than maximum record length".
const RTL Status = 0x00B28042

// RSS is "record too short for fixed record format file".
const RSS Status = 0x00B2804A

// FDLSyntax is "syntax error in statement !UL".
const FDLSyntax Status = 0x00B48012

// MATCHED is "!AS - !UL record!%S, !UL !AS".
const MATCHED Status = 0x08D78019

// NOMATCH is "!AS - !UL record!%S".
const NOMATCH Status = 0x08D78021

// NULLFILE is "file !AS contains no records".
const NULLFILE Status = 0x08D7803B

// NOFILE is "no file found".
const NOFILE Status = 0x08D7804A

// NOMATCHES is "no strings matched".
const NOMATCHES Status = 0x08D78053
