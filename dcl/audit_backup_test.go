package dcl_test

func backupRows() []auditRow {
	return []auditRow{
		grows("BACKUP", "It streams. The files that /VERIFY, /RECORD and /DELETE come back to are charged.",
			streams("BACKUP/VERIFY BIG.TXT OUT.BCK/SAVE_SET\nBACKUP/LIST=NL: OUT.BCK/SAVE_SET OUT.TXT"),
			streams("BACKUP MANY:*.* NL:OUT.BCK/SAVE_SET"),
			charged("BACKUP/RECORD MANY:*.* NL:OUT.BCK/SAVE_SET")),
	}
}
