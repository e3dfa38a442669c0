// Code generated from messages/rms.tsv by generate.go. DO NOT EDIT.

package status

// FacilityRMS is the facility RMS.
const FacilityRMS Facility = 0x001

// RMSNormal is "normal successful completion".
const RMSNormal Status = 0x00010001

// RTB is "!UL byte record too large for user's buffer".
const RTB Status = 0x000181A8

// TMO is "timeout period expired".
const TMO Status = 0x000181B0

// DNR is "device not ready, not mounted, or unavailable".
const DNR Status = 0x00018272

// EOF is "end of file detected".
const EOF Status = 0x0001827A

// FEX is "file already exists, not superseded".
const FEX Status = 0x00018282

// FLK is "file currently locked by another user".
const FLK Status = 0x0001828A

// FNF is "file not found".
const FNF Status = 0x00018292

// PRV is "insufficient privilege or file protection violation".
const PRV Status = 0x0001829A

// NMF is "no more files found".
const NMF Status = 0x000182CA

// CUR is "no current record (operation not preceded by $GET/$FIND)".
const CUR Status = 0x000184B4

// DEV is "error in device name or inappropriate device type for operation".
const DEV Status = 0x000184C4

// DIR is "error in directory name".
const DIR Status = 0x000184CC

// FAC is "record operation not permitted by specified file access (FAC)".
const FAC Status = 0x00018514

// SPL is "spool or submit of command file failed on $CLOSE".
const SPL Status = 0x0001C042

// NEF is "not positioned to EOF on $PUT (sequential organization only)".
const NEF Status = 0x000185E4

// FNM is "error in file name".
const FNM Status = 0x0001852C

// FUL is "device full (insufficient space for allocation)".
const FUL Status = 0x00018544

// IOP is "operation invalid for file organization or device".
const IOP Status = 0x00018574

// LNE is "logical name translation error".
const LNE Status = 0x000185BC

// RSZ is "invalid record size".
const RSZ Status = 0x000186A4

// SYN is "file specification syntax error".
const SYN Status = 0x000186D4

// TYP is "error in file type".
const TYP Status = 0x000186E4

// VER is "error in version number".
const VER Status = 0x000186FC

// WLD is "invalid wildcard operation".
const WLD Status = 0x00018744

// ACC is "ACP file access failed".
const ACC Status = 0x0001C002

// CRE is "ACP file create failed".
const CRE Status = 0x0001C00A

// MKD is "ACP could not mark file for deletion".
const MKD Status = 0x0001C032

// DNF is "directory not found".
const DNF Status = 0x0001C04A

// RER is "file read error".
const RER Status = 0x0001C0F4

// WER is "file write error".
const WER Status = 0x0001C114

// WLK is "device currently write locked".
const WLK Status = 0x000182BA

// ENT is "ACP enter function failed".
const ENT Status = 0x0001C012
