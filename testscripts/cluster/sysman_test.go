package cluster

// sysman runs commands on other nodes, with no more than the caller's privileges.
func sysman(alpha, beta *node) {
	alpha.write("sysman.com", `$ SET PROCESS/PRIVILEGES=OPER
$ MCR SYSMAN SET ENVIRONMENT/CLUSTER
DO WRITE SYS$OUTPUT F$GETSYI("NODENAME"), " ", F$PRIVILEGE("CMKRNL")
SET ENVIRONMENT/NODE=BETA
DO WRITE SYS$OUTPUT F$LENGTH(F$TRNLNM("SYS$LOGIN")) .GT. 0, F$FAO("!30000*x"), "end"
PARAMETERS SET DEFMBXMXMSG 300
PARAMETERS WRITE ACTIVE
SET PROFILE/PRIVILEGES=CMKRNL
PARAMETERS WRITE ACTIVE
SET TIMEOUT 0:0:0.30
DO WAIT 01:00
`)
	alpha.expect("@SYSMAN", `on node ALPHA\nALPHA FALSE$`, `on node BETA\nBETA FALSE$`, `on node GAMMA\nGAMMA FALSE$`,
		`^1x+end$`, "NOCMKRNL", `NODERR, error returned from node BETA\n-SYSMAN-E-TIMEOUT`)
	beta.expect(say+`F$GETSYI("DEFMBXMXMSG")`, `^300$`)
	alpha.expect(say+`F$GETSYI("DEFMBXMXMSG")`, `^256$`)
	beta.await("SHOW SYSTEM/SUBPROCESS", `Pages\n\z|Uptime.*\n\z`)
}
