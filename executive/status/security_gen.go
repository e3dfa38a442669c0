// Code generated from messages/security.tsv by generate.go. DO NOT EDIT.

package status

// ACLEMPTY is "access control list is empty".
const ACLEMPTY Status = 0x000009D0

// ACLFULL is "no room in access control list for this entry".
const ACLFULL Status = 0x000009F8

// IVACL is "invalid access control list entry syntax".
const IVACL Status = 0x000021E4

// RMV is "ACP remove function failed".
const RMV Status = 0x0001C0FC

// NOHIDDEN is "cannot modify hidden ACEs".
const NOHIDDEN Status = 0x00778E02

// NOSUCHACE is "ACE for object !AS, does not exist".
const NOSUCHACE Status = 0x00778E08

// PRONOTCHG is "protection on !AS not changed".
const PRONOTCHG Status = 0x00778E12

// PROERR is "error protecting !AS".
const PROERR Status = 0x00778E1A

// NOTSHARED is "the table !AS belongs to one process, and has no owner, protection or ACL".
const NOTSHARED Status = 0x08DC9A02

// SYNTAXERR is "string syntax error detected by LIB$TPARSE".
const SYNTAXERR Status = 0x00158284

// INVARG is "invalid argument(s)".
const INVARG Status = 0x00158234
