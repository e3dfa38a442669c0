package dcl_test

func libraryRows() []auditRow {
	// This makes OUT.HLB of 8 modules, each of which takes a quarter of the quota.
	const bigHelp = "LIBRARY/HELP/CREATE OUT\nM = 0\nMODULE: M = M + 1\nOPEN/WRITE F OUT.HLP\nWRITE F \"1 M\", M\n" +
		"N = 0\nLINE: N = N + 1\nWRITE F F$FAO(\"!1000*x\")\nIF N .LT. 1000 THEN GOTO LINE\nCLOSE F\n" +
		"LIBRARY/HELP OUT OUT\nIF M .LT. 8 THEN GOTO MODULE\n"
	return []auditRow{
		grows("LIBRARY/TEXT, LIBRARY/HELP", "Stored modules stream. The index and the modules being added are charged.",
			streams(bigHelp+"LIBRARY/HELP/COMPRESS OUT\nLIBRARY/HELP/EXTRACT=*/OUTPUT=NL: OUT"),
			charged("LIBRARY/TEXT/CREATE OUT BIG.TXT")),
		grows("HELP", "Its own text is built in. Of a library, the index and the modules that are shown are charged.",
			charged(bigHelp+"HELP/OUTPUT=NL:/LIBRARY=SYS$DISK:[]OUT *")),
		grows("MESSAGE, SET MESSAGE", "A source has a limit, and is charged while it is compiled. So are its messages.",
			charged("OPEN/WRITE F OUT.MSG\n"+repeated(900, `WRITE F F$FAO("!!!1000*x")`)+"\nCLOSE F\nSET MESSAGE OUT")),
		grows("EDIT, EDIT/EDT", "The buffers of EDT are charged. Any other editor is a host program.",
			charged("OPEN/WRITE F OUT.EDT\nWRITE F \"QUIT\"\nCLOSE F\nEDIT/EDT/COMMAND=OUT BIG.TXT"),
			charged("OPEN/WRITE F OUT.EDT\nWRITE F \"I;x\"\nWRITE F \"COPY 1 TO END/DUPLICATE:99999999\"\nCLOSE F\n"+
				"EDIT/EDT/COMMAND=OUT OUT.TXT")),
	}
}
