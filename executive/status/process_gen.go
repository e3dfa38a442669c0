// Code generated from messages/process.tsv by generate.go. DO NOT EDIT.

package status

// PROCID is "identification of created process is !XL".
const PROCID Status = 0x00C08001

// CREPRC is "process creation failed".
const CREPRC Status = 0x00C0800C

// NOTSET is "error modifying !AS".
const NOTSET Status = 0x00778402

// NEEDALTPRI is "need ALTPRI privilege to elevate above base priority".
const NEEDALTPRI Status = 0x0077840A

// NEWLIMS is "new working set:  Limit = !UL  Quota = !UL  Extent = !UL".
const NEWLIMS Status = 0x00778413

// MBXDEL is "Mailbox !AS has been marked for deletion".
const MBXDEL Status = 0x00938403

// FacilitySYSGEN is the facility SYSGEN.
const FacilitySYSGEN Facility = 0x07C

// NOPARAM is "no such parameter".
const NOPARAM Status = 0x007C800A

// SETMIN is "value set to minimum for parameter !AS".
const SETMIN Status = 0x007C8010

// SETMAX is "value set to maximum for parameter !AS".
const SETMAX Status = 0x007C8018

// SYSGENSyntax is "syntax error".
const SYSGENSyntax Status = 0x007C8022

// NOPROGRAMS is "host programs need the identifier HOST$ACCESS".
const NOPROGRAMS Status = 0x08DC8402

// NOTIMAGE is "!AS is neither a program for this host nor a script that names its interpreter".
const NOTIMAGE Status = 0x08DC840A

// NOINTERP is "the interpreter that !AS names is missing".
const NOINTERP Status = 0x08DC8412

// NOEDITOR is "no editor found - define VISUAL or EDITOR in the table HOST$ENV".
const NOEDITOR Status = 0x08DC841A

// PROGRAMSTOPPED is "!AS is stopped - CONTINUE resumes it".
const PROGRAMSTOPPED Status = 0x08DC8423

// NOEXECUTE is "!AS is not executable - check its protection".
const NOEXECUTE Status = 0x08DC842A

// OWNPROCESS is "only the priority and suspension of another process can be changed".
const OWNPROCESS Status = 0x08DC8432

// NOFOLDER is "the default directory !AS cannot be entered - check its protection".
const NOFOLDER Status = 0x08DC843A

// PROGRAMSWAIT is "this would end !AS - repeat it to go ahead".
const PROGRAMSWAIT Status = 0x08DC8440

// SHELLOP is "nothing was run - start the line with PIPE to use !AS".
const SHELLOP Status = 0x08DC8448

// SHELLQUOTE is "nothing was run - DCL reads !AS as !AS; use double quotes".
const SHELLQUOTE Status = 0x08DC8450

// NEEDSHELL is "!AS was not run - its command line needs a POSIX shell for !AS".
const NEEDSHELL Status = 0x08DC845A

// NOTRANSFER is "a captive or restricted account may not run !AS".
const NOTRANSFER Status = 0x08DC8462

// PROGRAMENDING is "ending !AS, which was interrupted".
const PROGRAMENDING Status = 0x08DC846B
