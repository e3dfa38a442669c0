package language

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
		LIBRARY LICENSE LINK LSEDIT MACRO MAIL MESSAGE MMS MOUNT NCS PASCAL PATCH PHONE PLI PRINT PRODUCT RECOVER
		REQUEST RUNOFF SCA TCPIP UCX UNLOCK VIEW`
	openVMSSettings = `ACCOUNTING ACL AUDIT BOOTBLOCK CACHE CARD_READER CLUSTER COMMAND CPU DAY DEVICE DISPLAY
		HOST IMAGE LOGINS MAGTAPE NETWORK PREFERRED_PATH PRINTER RIGHTS_LIST RMS_DEFAULT SERVER SHADOW TIME VOLUME`
	openVMSDisplays = `ACCOUNTING ACL AUDIT DISPLAY ERROR FASTPATH IMAGE INTRUSION LICENSE NETWORK PRINTER QUOTA
		RMS_DEFAULT SERVER SHADOW ZONE`
)

func absentVerbs() []interp.Verb {
	var verbs []interp.Verb
	for prefix, names := range map[string]string{"": openVMSVerbs, "SET ": openVMSSettings, "SHOW ": openVMSDisplays} {
		for name := range strings.FieldsSeq(names) {
			verbs = append(verbs, interp.Verb{Syntax: cld.Syntax{Name: prefix + name, Absent: true}})
		}
	}
	return verbs
}
