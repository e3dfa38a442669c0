package dcl_test

import "strings"

// long makes a symbol LONG of 64 KiB.
const long = `LONG = F$FAO("!65536*x")` + "\n"

func languageRows() []auditRow {
	key := `DEFINE/KEY/NOLOG/IF_STATE=S PF1 "` + strings.Repeat("k", 1000) + `"`
	return []auditRow{
		grows("@, CALL", "A procedure is charged while it runs, and so are the symbols of each level.",
			charged("@BIG.TXT"),
			charged(`CALL DEEP F$FAO("!500000*x")`+"\nDEEP: SUBROUTINE\n"+`X = F$FAO("!500000*x")`+
				"\nON WARNING THEN EXIT $STATUS\nCALL DEEP\nENDSUBROUTINE")),
		grows("GOSUB", "A level may have 256 under way.", limited("GOSUBMAX", "DEEP: GOSUB DEEP")),
		fixed("IF, THEN, ELSE, ENDIF, GOTO, RETURN, EXIT, ON, CONTINUE, SUBROUTINE, ENDSUBROUTINE, DECK, EOD, EOJ",
			"They are part of a procedure, which is charged."),
		fixed("SET ON, SET VERIFY, SET CONTROL, SET CONTROL_Y, SET PREFIX, SET PROMPT, SET SYMBOL, "+
			"SET OUTPUT_RATE, SET RMS_DEFAULT, SET DEFAULT, SHOW DEFAULT", "They replace or show one setting."),
		grows("OPEN, CLOSE, READ, INQUIRE", "A channel holds one record. It and the symbols are charged.",
			streams("OPEN IN BIG.TXT\nMORE: READ/END_OF_FILE=DONE IN LINE\nGOTO MORE\nDONE: CLOSE IN"),
			charged("OPEN IN WIDE.TXT\n"+repeated(128, "READ IN LINE'N'")),
			charged(repeated(200, "OPEN IN'N' WIDE.TXT\nREAD IN'N' LINE")),
		),
		grows("WRITE", "It streams.",
			streams(long+"OPEN/WRITE OUT OUT.TXT\n"+repeated(256, "WRITE OUT LONG")+"\nCLOSE OUT")),
		grows("SHOW SYMBOL, DELETE/SYMBOL", "They list the symbols, which are charged, and copy one value at a time.",
			charged(long+repeated(300, "S'N' = LONG + F$STRING(N)")),
			streams(long+repeated(30, "S'N' = LONG")+"\nPIPE SHOW SYMBOL/ALL > NL:\nDELETE/SYMBOL/ALL")),
		grows("PIPE", "A pipe holds 64 KiB and one record, for which its reader is charged.",
			streams("PIPE TYPE BIG.TXT | SEARCH SYS$PIPE 00000007"),
			charged("PIPE TYPE WIDE.TXT"+strings.Repeat(" | TYPE SYS$PIPE", 60)+" | TYPE/TAIL=9999 SYS$PIPE")),
		grows("SPAWN", "A subprocess shares its job's quota, and is charged for its copy of the symbols.",
			charged(long+repeated(40, "S'N' = LONG")+"\nSPAWN/NOLOG EXIT")),
		grows("DEFINE, ASSIGN, DEASSIGN, CREATE/NAME_TABLE",
			"Names and tables are charged to PGFLQUOTA or JTQUOTA. The shared tables hold 64 MiB in all.",
			charged(long+repeated(300, "DEFINE L'N' &LONG")),
			limited("EXLNMQUOTA", long+repeated(300, "DEFINE/JOB L'N' &LONG")),
			charged(long+repeated(300, "CREATE/NAME_TABLE T'N'\nDEFINE/TABLE=T'N' L &LONG"))),
		grows("SHOW LOGICAL, SHOW TRANSLATION", "They write each name as they come to it.",
			streams("DEFINE TOP "+list(128, "MANY")+"\nSHOW LOGICAL/OUTPUT=NL: TOP\nSHOW LOGICAL/OUTPUT=NL: *")),
		grows("DEFINE/KEY, DELETE/KEY, SET KEY, SHOW KEY", "There may be 500 keys, which are shown a state at a time.",
			limited("LIMIT", repeated(600, "DEFINE/KEY/NOLOG/IF_STATE=S'N' PF1 X")),
			streams(key+"\n"+strings.ReplaceAll(key, "PF1", "PF2")+"\n"+strings.ReplaceAll(key, "PF1", "PF3")+
				"\nPIPE SHOW KEY/STATE=("+list(5000, "S")+") > NL:")),
		fixed("RECALL", "It keeps 1,000 lines of 4 KiB, and reads only the end of its file."),
	}
}
