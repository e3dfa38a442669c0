package cluster

// locks checks that a member says how far a lock reaches.
func locks(alpha, beta *node) {
	alpha.expect("SET LOCK PAYROLL\nSHOW LOCKS",
		`^%DCLSH-I-NODELOCK, lock PAYROLL binds only node ALPHA, not the rest of the cluster$`,
		`^Locks on node ALPHA .*\(they bind only this node\)$`)
	beta.expect("SET LOCK PAYROLL\n"+say+"$STATUS", `binds only node BETA`, `^%X00000001$`)
}
