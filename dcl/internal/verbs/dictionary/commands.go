package dictionary

import (
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
)

// The commands of OpenVMS and its layered products. One that no package
// provides is refused by name, so that it never reaches a host program that
// happens to be spelled the same.
const (
	openVMSVerbs = `ADA ALLOCATE ANALYZE ATTACH BACKUP BASIC BLISS CC CMS COBOL CONNECT CXX CXXLINK DEALLOCATE
		DEBUG DIAGNOSE DISABLE DISCONNECT DISMOUNT DOCUMENT ENABLE EXCHANGE FMS FONT FORTRAN INITIALIZE INSTALL
		LIBRARY LICENSE LSEDIT MACRO MAIL MESSAGE MMS MOUNT NCS PASCAL PATCH PHONE PLI PRINT PRODUCT RECOVER
		REQUEST RUNOFF SCA TCPIP UCX UNLOCK VIEW`
	openVMSSettings = `ACCOUNTING ACL AUDIT BOOTBLOCK CACHE CARD_READER CLUSTER COMMAND CPU DAY DEVICE DISPLAY
		HOST IMAGE LOGINS MAGTAPE NETWORK PREFERRED_PATH PRINTER RIGHTS_LIST RMS_DEFAULT SERVER SHADOW TIME VOLUME`
	openVMSDisplays = `ACCOUNTING ACL AUDIT DISPLAY ERROR FASTPATH IMAGE INTRUSION LICENSE NETWORK PRINTER QUOTA
		RMS_DEFAULT SERVER SHADOW ZONE`
)

// These were unknown words in the first release, so they yield: a host program of
// the same name runs first, and the refusal is a warning. Such a verb is known only in full.
const (
	laterVerbs = `ACS APL CDO CORAL CXXDEMANGLE DBO DECRAM DECRYPT DIBOL DICTIONARY DTM ENCRYPT FINGER FTP JAVA JAVAC
		LISP MULTINET PCA PPPD PSWRAP REXEC RLOGIN RMU RPG RSH SCAN SDL TELNET TN3270`
	laterSettings  = `NODE WATCH`
	laterDisplays  = `MAGTAPE`
	monitorClasses = `ALIGN CLUSTER DECNET DLOCK FCP FILE_SYSTEM_CACHE IO LOCK MODES MSCP_SERVER PAGE
		POOL RLOCK RMS SCS TIMER TRANSACTION VECTOR`
)

func absentCommands() []interp.Verb {
	var verbs []interp.Verb
	for _, group := range []struct {
		prefix, names string
		yields        bool
	}{
		{"", openVMSVerbs, false}, {"SET ", openVMSSettings, false}, {"SHOW ", openVMSDisplays, false},
		{"", laterVerbs, true}, {"SET ", laterSettings, true}, {"SHOW ", laterDisplays, true},
		{"MONITOR ", monitorClasses, true},
	} {
		for name := range strings.FieldsSeq(group.names) {
			form := cld.Syntax{Name: group.prefix + name, Absent: true, Yields: group.yields}
			form.Negatable = group.prefix == "SET "
			verbs = append(verbs, interp.Verb{Syntax: form})
		}
	}
	return verbs
}
