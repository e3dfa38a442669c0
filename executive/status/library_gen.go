// Code generated from messages/library.tsv by generate.go. DO NOT EDIT.

package status

// FacilityLBR is the facility LBR.
const FacilityLBR Facility = 0x026

// FacilityHELP is the facility HELP.
const FacilityHELP Facility = 0x076

// FacilityLIBRAR is the facility LIBRAR.
const FacilityLIBRAR Facility = 0x086

// LBRILLFMT is "illegal library format".
const LBRILLFMT Status = 0x0026902A

// LBRILLTYP is "illegal library type".
const LBRILLTYP Status = 0x00269042

// LBRKEYNOTFND is "key not found".
const LBRKEYNOTFND Status = 0x00269062

// LBRNOTHLPLIB is "not a HELP library".
const LBRNOTHLPLIB Status = 0x00269092

// LBRRECLNG is "illegal record length".
const LBRRECLNG Status = 0x0026909A

// LBRDAMAGED is "block !UL is damaged: !AS".
const LBRDAMAGED Status = 0x00269F02

// LBRREDUCED is "the text is compressed (block !UL); expand it on OpenVMS with LIBRARY/DATA=EXPAND".
const LBRREDUCED Status = 0x00269F0A

// LBRENDMARK is "a record is the same as the mark that ends a module".
const LBRENDMARK Status = 0x00269F12

// LBRNOMTCHFOU is "no matches found for !AS".
const LBRNOMTCHFOU Status = 0x00868080

// LBRDUPMODULE is "module !AS from file !AS already in !AS".
const LBRDUPMODULE Status = 0x00868088

// LBRILLKEYLVL is "illegal key level !UL; key !AS in !AS; expected !UL".
const LBRILLKEYLVL Status = 0x008680D2

// LBRINSERTERR is "error inserting !AS in !AS".
const LBRINSERTERR Status = 0x008680E2

// LBRKEYNAMLNG is "key !AS name length illegal in !AS".
const LBRKEYNAMLNG Status = 0x008680EA

// LBRLOOKUPERR is "error looking up !AS in !AS".
const LBRLOOKUPERR Status = 0x008680F2

// LBRINSERTED is "module !AS inserted in !AS".
const LBRINSERTED Status = 0x00868F01

// LBRREPLACED is "module !AS replaced in !AS".
const LBRREPLACED Status = 0x00868F09

// LBRDELETED is "module !AS deleted from !AS".
const LBRDELETED Status = 0x00868F11

// LBREXTRACTED is "module !AS extracted from !AS".
const LBREXTRACTED Status = 0x00868F19

// LBRNOHLPTXT is "no level 1 help text found in !AS".
const LBRNOHLPTXT Status = 0x00868F20
