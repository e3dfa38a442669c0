// Code generated from messages/debug.tsv by generate.go. DO NOT EDIT.

package status

// NOTHINGTODEBUG is "no procedure has been interrupted - type DEBUG after Ctrl-Y".
const NOTHINGTODEBUG Status = 0x08DC9E00

// NODBGINPUT is "the debugger needs a terminal or piped lines".
const NODBGINPUT Status = 0x08DC9E0A

// DBGSYNTAX is "!AS".
const DBGSYNTAX Status = 0x08DC9E10

// NOSUCHPLACE is "the procedure has no !AS".
const NOSUCHPLACE Status = 0x08DC9E18

// DBGNOTSET is "no breakpoint or watch is set on !AS".
const DBGNOTSET Status = 0x08DC9E20

// IMAGEWAITS is "a program is still running - STEP lets it finish".
const IMAGEWAITS Status = 0x08DC9E28
