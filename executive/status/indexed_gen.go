// Code generated from messages/indexed.tsv by generate.go. DO NOT EDIT.

package status

// OKDUP is "record had duplicate key".
const OKDUP Status = 0x00018011

// RNL is "record not locked".
const RNL Status = 0x000181A0

// REX is "record already exists".
const REX Status = 0x000182A2

// RLK is "target record currently locked by another stream".
const RLK Status = 0x000182AA

// RNF is "record not found".
const RNF Status = 0x000182B2

// CHG is "invalid key change in $UPDATE (CHG not set)".
const CHG Status = 0x0001849C

// CHK is "bucket format check failed for VBN = !UL".
const CHK Status = 0x000184A4

// DTP is "invalid key data type for key = !UL".
const DTP Status = 0x000184E4

// DUP is "duplicate key detected (DUP not set)".
const DUP Status = 0x000184EC

// FLG is "invalid key definition flags for key = !UL".
const FLG Status = 0x0001851C

// KEY is "invalid record number key or key value".
const KEY Status = 0x00018594

// KRF is "invalid key-of-reference".
const KRF Status = 0x0001859C

// KSZ is "invalid key size for $GET/$FIND".
const KSZ Status = 0x000185A4

// MRN is "invalid maximum record number or record number exceeds MRN".
const MRN Status = 0x000185CC

// MRS is "invalid maximum record size".
const MRS Status = 0x000185D4

// NPK is "no primary key defined for indexed file".
const NPK Status = 0x000185FC

// ORG is "invalid file organization value".
const ORG Status = 0x0001860C

// PLG is "error detected in file's prolog (reconstruct file)".
const PLG Status = 0x0001861C

// POS is "invalid key position (greater than MRS) for key = !UL".
const POS Status = 0x00018624

// RAC is "invalid record access mode".
const RAC Status = 0x00018644

// RFM is "invalid record format".
const RFM Status = 0x00018664

// SEQ is "primary key out of sequence (SEQ access)".
const SEQ Status = 0x000186AC

// SIZ is "invalid key size for key = !UL".
const SIZ Status = 0x000186BC

// PLV is "unsupported prolog version".
const PLV Status = 0x0001872C

// DAN is "invalid data area number for key = !UL".
const DAN Status = 0x000184BC

// IAN is "invalid index area number for key = !UL".
const IAN Status = 0x00018554

// LAN is "invalid lowest-level-index area number for key = !UL".
const LAN Status = 0x000185AC

// IFL is "index bucket fill size larger than bucket size for key = !UL".
const IFL Status = 0x00018764

// DFL is "data bucket fill size larger than bucket size for key = !UL".
const DFL Status = 0x0001876C

// CONFQUAL is "conflicting qualifiers".
const CONFQUAL Status = 0x000012E2

// SEG is "overlapping segments or segmented key must be string for key = !UL".
const SEG Status = 0x00018794

// IndexedCONCAT is "indexed file cannot be concatenated".
const IndexedCONCAT Status = 0x00001138

// RelativeCONCAT is "relative file cannot be concatenated".
const RelativeCONCAT Status = 0x00001140

// VMSFormat is "the file is in OpenVMS's own format, which is only read here; CONVERT makes a copy that can be changed".
const VMSFormat Status = 0x08DC9302

// KEYSDIFFER is "key !UL and the records of the file do not agree".
const KEYSDIFFER Status = 0x08DC930A

// ConvertDUP is "duplicate key encountered".
const ConvertDUP Status = 0x00B28033

// RSK is "record shorter than primary key".
const RSK Status = 0x00B2803B

// ConvertSEQ is "record not in order".
const ConvertSEQ Status = 0x00B28053

// ConvertPAD is "PAD option ignored, output record format not fixed".
const ConvertPAD Status = 0x00B2805B

// ConvertVFC is "record too short to fill fixed part of VFC record".
const ConvertVFC Status = 0x00B28063

// FATALEXC is "fatal exception encountered".
const FATALEXC Status = 0x00B2808A

// ConvertNOKEY is "no such key".
const ConvertNOKEY Status = 0x00B280DA

// NOTSEQ is "output file is not a sequential file".
const NOTSEQ Status = 0x00B280EA

// UNPRIKW is "unrecognized primary keyword in statement !UL".
const UNPRIKW Status = 0x00B4801A

// OUTORDER is "key or area primary defined out of order in statement !UL".
const OUTORDER Status = 0x00B48022

// UNQUAKW is "unrecognized qualifier keyword in statement !UL".
const UNQUAKW Status = 0x00B48028

// ABKW is "ambiguous keyword in statement !UL".
const ABKW Status = 0x00B48030

// MULSEC is "multiple secondary definition in statement !UL".
const MULSEC Status = 0x00B48038

// FDLNoValue is "no qualifier in statement !UL".
const FDLNoValue Status = 0x00B48040

// VALPRI is "value required on primary in statement !UL".
const VALPRI Status = 0x00B48048

// FDLBadTime is "invalid date/time in statement !UL".
const FDLBadTime Status = 0x00B48050

// FDLWarning is "parsed with warnings".
const FDLWarning Status = 0x00B48058

// NULLPRI is "null primary block".
const NULLPRI Status = 0x00B48060

// FDLCreate is "error creating !AS".
const FDLCreate Status = 0x00B4806C

// FDLERROR is "error parsing FDL file".
const FDLERROR Status = 0x00B48072

// OPENFDL is "error opening !AS".
const OPENFDL Status = 0x00B4808C

// FacilityANLRMS is the facility ANLRMS.
const FacilityANLRMS Facility = 0x03B

// FacilityANALYZE is the facility ANALYZE.
const FacilityANALYZE Facility = 0x0B1

// AnalysisErrors is "<!AS> !UL error!%S".
const AnalysisErrors Status = 0x003B8103
