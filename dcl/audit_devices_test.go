package dcl_test

func deviceRows() []auditRow {
	return []auditRow{
		fixed("CREATE/DEVICE, DELETE/DEVICE, MOUNT, DISMOUNT, INITIALIZE, ALLOCATE, DEALLOCATE",
			"Each acts on one volume at a time, and a system has at most 1,024."),
	}
}
