package dcl_test

func debuggerRows() []auditRow {
	return []auditRow{
		fixed("DEBUG, DEBUGGER",
			"It keeps only the breakpoints and watches that are typed, and reads the procedure in place."),
	}
}
