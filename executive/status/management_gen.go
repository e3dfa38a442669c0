// Code generated from messages/management.tsv by generate.go. DO NOT EDIT.

package status

// FacilityINSTALL is the facility INSTALL.
const FacilityINSTALL Facility = 0x07B

// INSTALLFAIL is "failed to !AS entry for !AS".
const INSTALLFAIL Status = 0x007B8008

// KFEEXISTS is "Known File Entry already exists".
const KFEEXISTS Status = 0x007B8010

// NOKFEFND is "Known File Entry not found".
const NOKFEFND Status = 0x007B801A

// NOPREV is "no previous entry exists - new entry created for !AS".
const NOPREV Status = 0x007B8023

// FacilitySYSMAN is the facility SYSMAN.
const FacilitySYSMAN Facility = 0x17E

// SYSMANENV is "current command environment:".
const SYSMANENV Status = 0x017E800B

// SYSMANOUTPUT is "command execution on node !AS".
const SYSMANOUTPUT Status = 0x017E8013

// NODERR is "error returned from node !AS".
const NODERR Status = 0x017E801B

// SYSMANDEFDIR is "default directory on node !AS -- !AS".
const SYSMANDEFDIR Status = 0x017E8023

// DEFPRIV is "process privileges on node !AS --".
const DEFPRIV Status = 0x017E802B

// TIMEVAL is "timeout value is: !AS".
const TIMEVAL Status = 0x017E8033

// SYSMANTIMEOUT is "timeout period expired".
const SYSMANTIMEOUT Status = 0x017E803A

// INTSET is "login interactive limit = !UL, current interactive value = !UL".
const INTSET Status = 0x00778C03

// ACCNEWFILE is "new accounting file created".
const ACCNEWFILE Status = 0x00778C0B

// ACCENAB is "accounting enabled for !AS".
const ACCENAB Status = 0x00778C13

// ACCDISAB is "accounting disabled for !AS".
const ACCDISAB Status = 0x00778C1B

// NOERRORS is "no device errors found".
const NOERRORS Status = 0x00788C01

// LOGDISABL is "logins are currently disabled - try again later".
const LOGDISABL Status = 0x00D38134

// MAXUSERS is "the system has as many interactive users as it allows - try again later".
const MAXUSERS Status = 0x00D3813C
