// Code generated from messages/mail.tsv by generate.go. DO NOT EDIT.

package status

// FacilityMAIL is the facility MAIL.
const FacilityMAIL Facility = 0x07E

// FacilityOPCOM is the facility OPCOM.
const FacilityOPCOM Facility = 0x005

// NOSUCHUSR is "no such user !AS".
const NOSUCHUSR Status = 0x007E8112

// NOMSGS is "no messages".
const NOMSGS Status = 0x007E8802

// NOMOREMSG is "no more messages".
const NOMOREMSG Status = 0x007E880A

// NOTEXIST is "folder !AS does not exist".
const NOTEXIST Status = 0x007E8812

// NOTREADIN is "you aren't reading a message".
const NOTREADIN Status = 0x007E881A

// USERSPEC is "invalid user specification '!AS'".
const USERSPEC Status = 0x007E8822

// USERDSABL is "user !AS cannot receive new mail".
const USERDSABL Status = 0x007E882A

// SENDERR is "error sending to user !AS".
const SENDERR Status = 0x007E8832

// ILLFOLNAM is "illegal foldername !AS".
const ILLFOLNAM Status = 0x007E883A

// NEWFOLDER is "folder !AS created".
const NEWFOLDER Status = 0x007E8843

// SELECTED is "!UL message!%S selected".
const SELECTED Status = 0x007E884B

// MailCreated is "!AS created".
const MailCreated Status = 0x007E8853

// MailAppended is "!AS appended".
const MailAppended Status = 0x007E885B

// DELMSGS is "!UL message!%S deleted".
const DELMSGS Status = 0x007E8863

// MSGGONE is "the message has been deleted".
const MSGGONE Status = 0x007E886A

// RQSTABORT is "request was aborted".
const RQSTABORT Status = 0x0005801C

// NOPERATOR is "no operator coverage".
const NOPERATOR Status = 0x00058061

// OPRNOTIF is "operator notified, waiting...!AS".
const OPRNOTIF Status = 0x00058089

// OPREPLY is "!AS".
const OPREPLY Status = 0x00058091

// PROGABSENT is "the system finds no program !AS that it can run".
const PROGABSENT Status = 0x08DC9C02

// PROGFAIL is "!AS failed: !AS".
const PROGFAIL Status = 0x08DC9C0A

// NOMAIL is "this system keeps no mail".
const NOMAIL Status = 0x08DC9C12

// MAILFULL is "the mail of !AS would exceed its limit of !UL !AS".
const MAILFULL Status = 0x08DC9C1A

// MailKept is "the message is kept in your folder UNSENT".
const MailKept Status = 0x08DC9C23

// MailNotKept is "the message could not be kept in your folder UNSENT".
const MailNotKept Status = 0x08DC9C2A

// NEEDNET is "mail that leaves the system needs NETMBX privilege".
const NEEDNET Status = 0x08DC9C32

// NODRAFT is "no message is open; use OPEN or NEW".
const NODRAFT Status = 0x08DC9C3A

// NOPART is "the message has no attachment !UL".
const NOPART Status = 0x08DC9C42

// BADMIME is "the message is not valid MIME: !AS".
const BADMIME Status = 0x08DC9C4A

// NOREQUEST is "there is no request !UL".
const NOREQUEST Status = 0x08DC9C52

// NOTOPER is "/!AS has no effect without !AS".
const NOTOPER Status = 0x08DC9C5B

// NOTPURGED is "the wastebasket is kept, because an earlier command failed".
const NOTPURGED Status = 0x08DC9C60

// NOTLOGGED is "the request could not be logged".
const NOTLOGGED Status = 0x08DC9C6B
