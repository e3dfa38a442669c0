package dcl_test

func lexicalRows() []auditRow {
	return []auditRow{
		grows("F$SEARCH", "A stream is charged until it ends, or its procedure level does.",
			charged(repeated(400, `X = F$SEARCH("[.FILES]*.*", N)`)),
			streams(repeated(100, "CALL LOOK")+"\nEXIT\nLOOK: SUBROUTINE\n"+
				`X = F$SEARCH("[.FILES]*.*")`+"\nENDSUBROUTINE"),
			streams(repeated(1000, `X = F$SEARCH("[.FILES]*0.*")`))),
		grows("F$CONTEXT, F$PID", "A process may have 64 walks, whose criteria are charged.",
			charged(`NAMES = F$FAO("!1000*,")`+"\n"+repeated(500,
				`X = F$CONTEXT("PROCESS", C, "PRCNAM", NAMES, "EQL")`)),
			streams(`NAMES = F$FAO("!100*,")`+"\n"+
				repeated(1000, `C = ""`+"\n"+`X = F$CONTEXT("PROCESS", C, "PRCNAM", NAMES, "EQL")`))),
		grows("F$DEVICE", "A process may have 256 streams, which are charged.",
			limited("LIMIT", repeated(300, `X = F$DEVICE("*",,, N)`))),
		grows("F$FAO", "Its result and its work have limits.",
			limited("BUFOVF", `X = F$FAO("!2000000000*x")`),
			limited("BUFOVF", `X = F$FAO("!2000000000(9UL)")`)),
		grows("F$EXTRACT, F$ELEMENT", "A short piece does not keep a long string alive.",
			streams(long+repeated(250, "S'N' = F$EXTRACT(0, 9, LONG + F$STRING(N))\n"+
				`T'N' = F$ELEMENT(0, ",", "a," + LONG)`))),
		grows("F$FILE_ATTRIBUTES, F$SYMLINK_ATTRIBUTES, F$FID_TO_NAME", "They stream, and remember 256 names.",
			streams(`X = F$FILE_ATTRIBUTES("BIG.TXT", "LRL") + F$FILE_ATTRIBUTES("WIDE.TXT", "RFM")`)),
		fixed("F$GETQUI", "A process has one walk, which holds a number for each job."),
		fixed("F$CUNITS, F$CVSI, F$CVTIME, F$CVUI, F$DELTA_TIME, F$EDIT, F$INTEGER, F$LENGTH, F$LOCATE, F$MATCH_WILD, "+
			"F$MESSAGE, F$STRING, F$TIME, F$TYPE, F$UNIQUE", "They keep nothing, and a string is at most 1 MiB."),
		fixed("F$DIRECTORY, F$HOST_PATH, F$HOST_SPEC, F$PARSE, F$READLINK",
			"They keep nothing, and a specification is at most 4,095 bytes."),
		fixed("F$CSID, F$ENVIRONMENT, F$GETDVI, F$GETENV, F$GETJPI, F$GETSYI, F$IDENTIFIER, F$LICENSE, F$LOGICAL, "+
			"F$MODE, F$MULTIPATH, F$PRIVILEGE, F$PROCESS, F$SETPRV, F$TRNLNM, F$USER, F$VERIFY",
			"They return one fact, and keep nothing."),
	}
}
