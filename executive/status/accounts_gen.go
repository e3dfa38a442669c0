// Code generated from messages/accounts.tsv by generate.go. DO NOT EDIT.

package status

// FacilityLOGIN is the facility LOGIN.
const FacilityLOGIN Facility = 0x0D3

// CMDINPUT is "error reading command input".
const CMDINPUT Status = 0x00D38064

// NOTVALID is "user authorization failure".
const NOTVALID Status = 0x00D38084

// USEREXC is "you are at maximum allowed processes for your user name".
const USEREXC Status = 0x00D380C4

// ACNTEXC is "you are at maximum allowed processes for your account name".
const ACNTEXC Status = 0x00D380CC

// NOUSER is "no such user".
const NOUSER Status = 0x00D380F4

// INVPWD is "invalid password".
const INVPWD Status = 0x00D380FC

// EVADE is "break-in evasion in effect".
const EVADE Status = 0x00D38104

// DISUSER is "account is disabled".
const DISUSER Status = 0x00D3810C

// EXPIRED is "your account has expired - contact your system manager".
const EXPIRED Status = 0x00D38114

// BADHOUR is "you are not authorized to login at this time".
const BADHOUR Status = 0x00D3811C

// PWDEXPIR is "your password has expired - contact your system manager".
const PWDEXPIR Status = 0x00D38124

// DEFDIR is "cannot use the login directory !AS".
const DEFDIR Status = 0x00D3812C

// FacilityUAF is the facility UAF.
const FacilityUAF Facility = 0x3F1

// ADDMSG is "user record successfully added".
const ADDMSG Status = 0x03F19003

// COPMSG is "user record copied".
const COPMSG Status = 0x03F1900B

// MDFYMSG is "user record(s) updated".
const MDFYMSG Status = 0x03F19013

// REMMSG is "record removed from system authorization file".
const REMMSG Status = 0x03F1901B

// RENMSG is "user record renamed".
const RENMSG Status = 0x03F19023

// LSTMSG1 is "writing listing file".
const LSTMSG1 Status = 0x03F1902B

// LSTMSG2 is "listing file !AS complete".
const LSTMSG2 Status = 0x03F19033

// DONEMSG is "system authorization file modified".
const DONEMSG Status = 0x03F1903B

// NOMODS is "no modifications made to system authorization file".
const NOMODS Status = 0x03F19043

// RDBDONEMSG is "rights database modified".
const RDBDONEMSG Status = 0x03F1904B

// RDBNOMODS is "no modifications made to rights database".
const RDBNOMODS Status = 0x03F19053

// RDBADDMSG is "identifier !AS value !AS added to rights database".
const RDBADDMSG Status = 0x03F1905B

// RDBADDMSGU is "identifier !AS value !AS added to rights database".
const RDBADDMSGU Status = 0x03F19063

// RDBREMMSG is "identifier !AS value !AS removed from rights database".
const RDBREMMSG Status = 0x03F1906B

// RDBREMMSGU is "identifier !AS value !AS removed from rights database".
const RDBREMMSGU Status = 0x03F19073

// RDBMDFYMSG is "identifier !AS modified".
const RDBMDFYMSG Status = 0x03F1907B

// GRANTMSG is "identifier !AS granted to !AS".
const GRANTMSG Status = 0x03F19083

// REVOKEMSG is "identifier !AS revoked from !AS".
const REVOKEMSG Status = 0x03F1908B

// PWDLESSMIN is "new password is shorter than minimum password length".
const PWDLESSMIN Status = 0x03F19093

// BADSPC is "no user matches specification".
const BADSPC Status = 0x03F18C80

// BADUSR is "user name does not exist \!AS\".
const BADUSR Status = 0x03F19408

// NAOFIL is "unable to open system authorization file (SYSUAF.DAT)".
const NAOFIL Status = 0x03F1941A

// INVUSERNAME is "user name syntax error".
const INVUSERNAME Status = 0x03F1931A

// NAMETOOBIG is "user name too long".
const NAMETOOBIG Status = 0x03F19352

// UICERR is "error in UIC specification \!AS\".
const UICERR Status = 0x03F1942A

// REMERR is "the !AS record may not be removed or renamed".
const REMERR Status = 0x03F19432

// UAEERR is "invalid user name, user name already exists".
const UAEERR Status = 0x03F1943A

// BADVALUE is "error in value specification \!AS\".
const BADVALUE Status = 0x03F19442

// VALTOOBIG is "value too large for field \!AS\".
const VALTOOBIG Status = 0x03F1944A

// RDBADDERR is "unable to add !AS value !AS to rights database".
const RDBADDERR Status = 0x03F19452

// RDBADDERRU is "unable to add !AS value !AS to rights database".
const RDBADDERRU Status = 0x03F1945A

// RDBREMERR is "unable to remove !AS from rights database".
const RDBREMERR Status = 0x03F19462

// GRANTERR is "unable to grant identifier !AS to !AS".
const GRANTERR Status = 0x03F1946A

// REVOKEERR is "unable to revoke identifier !AS from !AS".
const REVOKEERR Status = 0x03F19472

// RDBMDFYERR is "unable to modify identifier !AS".
const RDBMDFYERR Status = 0x03F19482

// GRANTUSR is "user identifier !AS does not exist; !AS could not be granted".
const GRANTUSR Status = 0x03F1948A

// DEFPWD is "copied or renamed records must receive new password".
const DEFPWD Status = 0x03F19490

// SAMEUIC is "new user record has the same UIC as the source record".
const SAMEUIC Status = 0x03F19498

// CLIWARNMSG is "/CLITABLES field may need to reflect changes to /CLI field".
const CLIWARNMSG Status = 0x03F194A0

// RLSTMSG is "listing file !AS complete".
const RLSTMSG Status = 0x03F1909B

// SHOWERR is "unable to complete SHOW command".
const SHOWERR Status = 0x03F1947A

// DUPIDENT is "duplicate identifier".
const DUPIDENT Status = 0x0000222C

// INVPWDLEN is "password length must be between !UL and !UL characters; password not changed".
const INVPWDLEN Status = 0x00778D1A

// PWDNOTDIF is "new password must be different from current password".
const PWDNOTDIF Status = 0x00778D22

// NOSECURITY is "operation requires SECURITY privilege".
const NOSECURITY Status = 0x00002934

// NOINTRUDERS is "no intrusion records match specification".
const NOINTRUDERS Status = 0x00788A03

// DBDAMAGED is "the database !AS is damaged and has been left untouched; restore it from a backup, or move it aside to start with no accounts or queues".
const DBDAMAGED Status = 0x08DC8504

// DBNEWER is "the database !AS was written by a newer release and has been left untouched; run that release, or set DCLSH_ROOT to another folder".
const DBNEWER Status = 0x08DC850C

// DBBUSY is "the database !AS is in use by another program; stop that program and try again".
const DBBUSY Status = 0x08DC8514

// DBERROR is "error using the database !AS".
const DBERROR Status = 0x08DC851A

// BADHOME is "the login directory of !AS holds the system's own files, which needs HOST$ACCESS".
const BADHOME Status = 0x08DC8524

// LOGGEDIN is "this process already has a command interpreter; use LOGOUT to end it, or SPAWN for another".
const LOGGEDIN Status = 0x08DC852A
