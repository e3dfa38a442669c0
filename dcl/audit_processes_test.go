package dcl_test

func processRows() []auditRow {
	return []auditRow{
		fixed("RUN, MCR", "A host program has memory of its own. A process takes a slot, and a part of the page file."),
		fixed("ATTACH, CANCEL, LOGOUT, STOP, WAIT, SET PROCESS, SET RIGHTS_LIST, SET UIC, SET WORKING_SET, "+
			"SET TERMINAL, SET BROADCAST", "They change one process or terminal."),
		fixed("SHOW BROADCAST, SHOW CPU, SHOW MEMORY, SHOW QUOTA, SHOW STATUS, SHOW TERMINAL, SHOW TIME, "+
			"SHOW WORKING_SET, SYSGEN", "They show a screenful."),
		fixed("SHOW SYSTEM, SHOW USERS, SHOW PROCESS, MONITOR, MONITOR PROCESSES, REPLY, SHOW CLUSTER, SHOW DEVICES",
			"They hold a line for each process, node or device, and MAXPROCESSCNT bounds those."),
		grows("CREATE/MAILBOX, DELETE/MAILBOX", "A buffer is charged to BYTLM, and each message in it to PGFLQUOTA.",
			charged(repeated(9, `CREATE/MAILBOX/BUFFER_SIZE=60000 BOX'N'
OPEN/WRITE OUT'N' BOX'N'
M = 0
MORE: WRITE OUT'N' ""
M = M + 1
IF M .LT. 50000 THEN GOTO MORE`))),
		fixed("DEPOSIT, EXAMINE", "They touch only pages that have been charged, and show a line at a time."),
	}
}
