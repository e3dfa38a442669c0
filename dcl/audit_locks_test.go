package dcl_test

func lockRows() []auditRow {
	return []auditRow{
		grows("SET LOCK", "Each lock is charged.", charged(repeated(30000, "SET LOCK NAME'N'"))),
		grows("SHOW LOCKS", "It holds only the ID of each lock, and describes one at a time.",
			streams(repeated(2000, "SET LOCK NAME'N'")+"\nSHOW LOCKS/OUTPUT=OUT.LIS")),
	}
}
