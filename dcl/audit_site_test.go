package dcl_test

func siteRows() []auditRow {
	parameters := `P = F$FAO("!4000*p")` + "\n"
	return []auditRow{
		grows("SUBMIT, SET ENTRY, SET QUEUE/ENTRY",
			"A job has 1,024 files, and all the jobs of a user may take a quarter of PGFLQUOTA.",
			limited("INVPARLEN", "SUBMIT/HOLD MANY:*.*"),
			limited("LIMIT",
				parameters+repeated(600, "SUBMIT/HOLD/NOIDENTIFY/PARAMETERS=("+list(8, "&P")+") BIG.TXT"))),
		// The jobs of the row above are still there.
		grows("SHOW QUEUE, SHOW ENTRY", "They write a job at a time, from a list that is charged.",
			streams("SHOW QUEUE/FULL/OUTPUT=NL:\nSHOW ENTRY/OUTPUT=NL: "+list(300, "*"))),
		grows("PRINT", "A job is bounded as one of SUBMIT is. Its files are streamed, in a process of their own.",
			limited("INVPARLEN", "PRINT/HOLD MANY:*.*")),
		fixed("ASSIGN/QUEUE, DEASSIGN/QUEUE, DEFINE/FORM, DELETE/FORM, SHOW QUEUE/FORM, DEFINE/CHARACTERISTIC, "+
			"DELETE/CHARACTERISTIC, SHOW QUEUE/CHARACTERISTICS",
			"There are at most 10,000 forms and 128 characteristics, and only an operator can add one."),
		fixed("DELETE/ENTRY, STOP/ENTRY, SYNCHRONIZE, SET RESTART_VALUE", "They act on one job at a time."),
		fixed("INITIALIZE/QUEUE, SET QUEUE, START/QUEUE, STOP/QUEUE, DELETE/QUEUE, ASSIGN/MERGE, ENABLE AUTOSTART, "+
			"START/QUEUE/MANAGER, SHOW QUEUE/MANAGERS", "They act on one queue, and only an operator can add one."),
		grows("ACCOUNTING", "It streams. The groups of /SUMMARY are charged.",
			streams("ACCOUNTING/FULL/OUTPUT=NL:"),
			charged(repeated(100, "SPAWN/NOLOG EXIT")+"\nACCOUNTING/OUTPUT=NL:/SUMMARY=("+list(3000, "IDENT")+")")),
		fixed("SET ACCOUNTING, SHOW ACCOUNTING, SET LOGINS, SHOW ERROR", "They change or show a few settings."),
		fixed("INSTALL", "The list has a stated limit, and only CMKRNL can add to it."),
		fixed("SYSMAN", "It copies output a line at a time, and a pipe holds what another node has yet to fetch."),
		fixed("AUTHORIZE, SET PASSWORD, SHOW INTRUSION, DELETE/INTRUSION_RECORD",
			"They hold a record for each account or identifier, and only the system manager can add one."),
	}
}
