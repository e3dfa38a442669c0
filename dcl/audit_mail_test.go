package dcl_test

func mailRows() []auditRow {
	return []auditRow{
		grows("MAIL", "A message streams through files, and its header is bounded. The selected messages are charged.",
			streams("MAIL/NOSELF BIG.TXT SYSTEM"),
			streams("MAIL/FOREIGN BIG.TXT SYSTEM")),
		grows("MIME", "The parts of a message wait in a file.",
			streams("DEFINE/USER_MODE SYS$INPUT NL:\nMCR SYS$SYSTEM:MIME BIG.TXT")),
		fixed("REQUEST", "A process has one request at a time, of one line."),
	}
}
