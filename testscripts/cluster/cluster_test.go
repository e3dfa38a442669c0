// Package cluster tests three dclsh systems and a real NATS server on loopback.
// It stands apart so that the other tests need not link the server.
package cluster

import (
	"strings"
	"syscall"
	"testing"
)

const (
	password = "tulip4567"

	loginout = "RUN/DETACHED SYS$SYSTEM:LOGINOUT.EXE"
	worker   = loginout + "/INPUT=WORKER.COM/OUTPUT=NL:"
	say      = "WRITE SYS$OUTPUT "

	// toNews sends a termination message to ALPHA's mailbox, and readNews prints
	// the PID and the final status in the next one.
	toNews   = `/MAILBOX='F$GETDVI("NEWS","UNIT")'`
	readNews = "OPEN/READ CH NEWS\nREAD CH M\nCLOSE CH\n" + say + `F$FAO("!XL ",F$CVUI(64,32,M)), F$MESSAGE(F$CVUI(32,32,M))`
)

// The steps share one cluster, since each failure takes seconds to be noticed.
func TestCluster(t *testing.T) {
	c := newCluster(t)
	c.write("worker.com", "$ WAIT 01:00\n")
	alpha, beta, gamma := c.node("ALPHA").boot(), c.node("BETA").boot(), c.node("GAMMA").boot()
	awaitMembers("3", alpha, beta, gamma)
	alpha.expect("SET PROCESS/PRIVILEGES=(PRMMBX,SYSNAM)\nCREATE/MAILBOX/PERMANENT/LOG NEWS", "MBA1")

	membership(alpha, beta)
	creation(alpha, beta)
	control(alpha, gamma)
	trust(alpha, beta)
	sysman(alpha, beta)
	locks(alpha, beta)
	outage(alpha, beta, gamma)
	failures(alpha, beta, gamma)
	departure(alpha, beta)
}

func awaitMembers(count string, nodes ...*node) {
	for _, n := range nodes {
		n.Helper()
		n.await(say+`F$GETSYI("CLUSTER_NODES")`+"\nSHOW SYSTEM/CLUSTER/NOPROCESS", `\A`+count+`\n(\n?OpenVMS.*\n){`+count+`}\z`)
	}
}

func membership(alpha, beta *node) {
	alpha.expect("SHOW CLUSTER", `ALPHA .* MEMBER`, `BETA .* MEMBER`, `GAMMA .* MEMBER`)
	walk := strings.Repeat(say+`F$GETSYI("NODENAME",,F$CSID(CTX))`+"\n", 3) + say + `"[", F$CSID(CTX), "]"`
	for _, name := range []string{"ALPHA", "BETA", "GAMMA"} {
		alpha.expect(walk, "^"+name+"$", `^\[\]$`)
	}
	alpha.expect(say+`F$GETSYI("CLUSTER_MEMBER","beta"), F$GETSYI("CLUSTER_MEMBER","DELTA"), F$GETSYI("VAXCLUSTER"), F$TRNLNM("SYS$CLUSTER_NODE")
		X = F$GETSYI("NODENAME","DELTA")`, "^TRUEFALSE2ALPHA::$", "NOSUCHNODE")
	beta.expect("SET PROCESS/PRIVILEGES=CMKRNL\nMCR SYSGEN\nSET PQL_DBIOLM 999\nWRITE ACTIVE\nEXIT\n"+say+`F$GETSYI("PQL_DBIOLM")`, "^999$")
	alpha.expect(say+`F$GETSYI("PQL_DBIOLM","BETA"), " ", F$GETSYI("PQL_DBIOLM")`, "^999 150$")
	alpha.expect("SHOW SYSTEM/NODE=DELTA\nSHOW SYSTEM/NODE=D*", "NOSUCHNODE", "NOSUCHNODE")

	if output, err := alpha.node("BETA").bootCommand().CombinedOutput(); err == nil || !strings.Contains(string(output), "NODEINUSE") {
		alpha.Errorf("a second BETA gave %v: %s", err, output)
	}
}

func creation(alpha, beta *node) {
	alpha.write("where.com", "$ "+say+`F$GETSYI("NODENAME"), " ", F$GETJPI("","BIOLM"), " ", F$GETJPI("","ASTLM")`+"\n$ EXIT 44\n")
	beta.expect("SET PROCESS/PRIVILEGES=SYSNAM\nDEFINE/SYSTEM JOB WHERE.COM")
	// The name JOB and the default for BIOLM are BETA's, and the cap on ASTLM is the creator's.
	astLimit := strings.TrimSpace(alpha.commands(say + `F$GETJPI("","ASTLM")`))
	pid := alpha.create(loginout + "/ON=BETA/INPUT=JOB/OUTPUT=WHERE.LOG/AST_LIMIT=99999" + toNews)
	alpha.expect(readNews+"\nTYPE WHERE.LOG", "^"+pid+" %SYSTEM-F-ABORT", "^BETA 999 "+astLimit+"$")

	pid = alpha.create("RUN/DETACHED/ON=BETA NO_SUCH_IMAGE" + toNews)
	alpha.expect(readNews, "^"+pid+" .*-FNF")
	alpha.expect(worker+"/ON=DELTA\nRUN/ON=BETA X", "^-SYSTEM-F-NOSUCHNODE", "add /DETACHED")
}

func control(alpha, gamma *node) {
	pid := alpha.create(worker + "/ON=BETA/PROCESS_NAME=WORKER" + toNews)
	gamma.expect("SHOW SYSTEM/CLUSTER", "on node ALPHA", "on node BETA", pid+" WORKER", "on node GAMMA")
	gamma.expect("SHOW SYSTEM/NODE=BETA\nSHOW SYSTEM/IDENTIFICATION="+pid, pid+" WORKER", pid+" WORKER")
	gamma.expect("SHOW PROCESS BETA::WORKER\nSHOW PROCESS/IDENTIFICATION="+pid, `Node: BETA +Process name: "WORKER"`, `Node: BETA `)
	gamma.expect(`SET PROCESS/SUSPEND/PRIORITY=2 BETA::WORKER
		X = F$CONTEXT("PROCESS",CTX,"NODENAME","DELTA,B*","EQL")
		X = F$CONTEXT("PROCESS",CTX,"PRCNAM","WORKER","EQL")
		PID = F$PID(CTX)
		WRITE SYS$OUTPUT PID, " ", F$GETJPI(PID,"STATE"), " ", F$GETJPI("BETA::WORKER","PRIB"), " [", F$PID(CTX), "]"
		WRITE SYS$OUTPUT F$GETJPI(PID,"NODENAME"), " ", F$GETJPI(PID,"NODE_CSID") .EQS. F$GETSYI("NODE_CSID","BETA")
		STOP/IDENTIFICATION='PID'`, "^"+pid+` SUSP 2 \[\]$`, "^BETA 1$")
	alpha.expect(readNews+"\nSTOP BETA::WORKER", "^"+pid+" .*EXITFORCED", "NONEXPR")

	// This login on GAMMA lasts until its input is closed.
	login := gamma.Command()
	input, err := login.StdinPipe()
	gamma.must(err)
	gamma.must(login.Start())
	defer login.Wait()
	defer input.Close()
	alpha.await("SHOW USERS/CLUSTER", `ALPHA +1\n.* GAMMA +1$`)
}

// trust has ANN, who may use the host on ALPHA, meet BETA's record of her.
func trust(alpha, beta *node) {
	const authorize = "SET PROCESS/PRIVILEGES=SYSPRV\nMCR AUTHORIZE "
	const add = authorize + "ADD ANN/UIC=[300,1]/PASSWORD=" + password + "/NOPWDEXPIRED/FLAGS=NODISUSER"
	alpha.expect(add+"/PRIVILEGES=WORLD/DEFPRIVILEGES=WORLD\nMCR AUTHORIZE GRANT/IDENTIFIER HOST$ACCESS ANN", "ADDMSG", "GRANTMSG")
	alpha.expectOf("ANN", worker+"/ON=BETA", "NOSUCHUSER")

	beta.expect(add, "ADDMSG")
	owned := beta.create(worker)
	alpha.expectOf("ANN", "STOP/IDENTIFICATION="+owned+`
		RUN/DETACHED/ON=BETA/PROCESS_NAME=LATER/DELAY=01:00/PRIVILEGES=ALL X
		WRITE SYS$OUTPUT F$GETJPI("BETA::LATER","AUTHPRIV"), " [", F$GETJPI("BETA::LATER","PROCESS_RIGHTS"), "]"
		CREATE/MAILBOX NEWS
		OPEN/READ KEEP NEWS
		RUN/DETACHED/ON=BETA "/bin/sh"`+toNews+"\n"+readNews+"\n"+
		loginout+`/ON=BETA/INPUT="`+alpha.home+`/where.com"/OUTPUT=NL:`+toNews+"\n"+readNews,
		"NOPRIV", `^TMPMBX,NETMBX \[\]$`, `^\w{8} %RMS-E-PRV`, `^\w{8} %RMS-E-PRV`)

	beta.expect(authorize+"MODIFY ANN/FLAGS=DISUSER", "MDFYMSG")
	alpha.expectOf("ANN", "STOP BETA::LATER", "NOSUCHUSER")
}

// outage ends a process while the server is down. Its message must wait, and
// no node may be taken for dead.
func outage(alpha, beta, gamma *node) {
	pid := alpha.create(worker + "/ON=GAMMA/PROCESS_NAME=WORKER" + toNews)
	alpha.stopServer()
	gamma.expect("STOP WORKER\nSPAWN/NOLOG "+say+`"local"`, `\Alocal\n\z`)
	alpha.await("SHOW CLUSTER", "GAMMA .* BRK_MEM")
	alpha.expect(worker+"/ON=GAMMA\n"+`X = F$CONTEXT("PROCESS",CTX,"NODENAME","GAMMA","EQL")`+"\nX = F$PID(CTX)",
		"^-SYSTEM-F-UNREACHABLE", "^%SYSTEM-F-UNREACHABLE")
	alpha.startServer()
	alpha.expect(readNews, "^"+pid+" .*EXITFORCED")
	awaitMembers("3", alpha, beta, gamma)
}

// failures kills one node and freezes another, which is as good as cutting it off.
func failures(alpha, beta, gamma *node) {
	killed, frozen := alpha.create(worker+"/ON=BETA"+toNews), alpha.create(worker+"/ON=GAMMA"+toNews)
	beta.must(beta.system.Process.Kill())
	gamma.must(gamma.system.Process.Signal(syscall.SIGSTOP))
	news := alpha.commands(readNews + "\n" + readNews)
	for _, pid := range []string{killed, frozen} {
		alpha.match(readNews, news, []string{"^" + pid + " %SYSTEM-F-NODELEAVE"})
	}
	alpha.expect(worker+"/ON=BETA\nSHOW PROCESS/IDENTIFICATION="+frozen, "NOSUCHNODE", "NONEXPR")

	gamma.must(gamma.system.Process.Signal(syscall.SIGCONT))
	awaitMembers("3", alpha, beta.boot(), gamma)
	// A second message for the frozen process would come before the marker's.
	alpha.expect("STOP/IDENTIFICATION="+frozen+"\n"+say+"$SEVERITY", `\A1\n\z`)
	marker := alpha.create("RUN/DETACHED/ON=GAMMA NO_SUCH_IMAGE" + toNews)
	alpha.expect(readNews, "^"+marker)
}

func departure(alpha, beta *node) {
	pid := alpha.create(worker + "/ON=BETA" + toNews)
	beta.must(beta.Command("--shutdown").Run())
	alpha.expect(readNews, "^"+pid+" .*EXITFORCED")
	awaitMembers("2", alpha)
}
