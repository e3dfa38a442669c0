package lexicals

import (
	"strings"
	"sync"
	"time"

	"dclsh/executive"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

// A jpi is a process as F$GETJPI reports on it, with the caller who asks.
type jpi struct {
	*executive.Info
	env Env
}

func getjpiFunction() Function {
	return Function{
		Name: "F$GETJPI",
		Help: "Returns one fact about a process.\n\n" +
			"Reading a process of another UIC needs GROUP within the group, and WORLD outside it. " +
			"Memory is what the process has charged to PGFLQUOTA, in pagelets of 512 bytes.",
		Args: []Arg{
			{Name: "pid", Help: `The process identification in hexadecimal, or NODE::NAME, or "" for the caller.`,
				Optional: true},
			{Name: "item", Help: "What to return.", Keywords: factKeywords(processFacts())},
		},
		Example: `$ WRITE SYS$OUTPUT F$GETJPI("", "CURPRIV")
TMPMBX,NETMBX
$ me = F$GETJPI("", "PID")
$ WRITE SYS$OUTPUT F$GETJPI(me, "STATE")
CUR`,
		Call: getJPI,
	}
}

// processItems finds an item by name at once, since a walk asks for thousands.
var processItems = sync.OnceValue(func() map[string]func(jpi) Value {
	items := map[string]func(jpi) Value{}
	for _, f := range processFacts() {
		for name := range strings.FieldsSeq(f.names) {
			items[name] = f.value
		}
	}
	return items
})

func getJPI(env Env, args []Value) (Value, error) {
	name := keyword(args[1])
	item := processItems()[name]
	if item == nil {
		return Value{}, status.IVKEYW.At(name)
	}
	target, err := targetArgument(args[0])
	if err != nil {
		return Value{}, err
	}
	info, err := env.Process().GetInfo(target)
	if err != nil {
		return Value{}, status.Of(err).At(name)
	}
	return item(jpi{info, env}), nil
}

// targetArgument takes a name only with its node, since a bare one could be read as a PID.
func targetArgument(arg Value) (executive.Target, error) {
	if strings.Contains(arg.String(), "::") {
		return executive.Target{Name: trimBlanks(arg.String())}, nil
	}
	pid, err := pidArgument(arg)
	return executive.Target{PID: pid}, err
}

func pidArgument(arg Value) (executive.PID, error) {
	text := trimBlanks(arg.String())
	pid, ok := executive.ParsePID(text)
	if !ok && text != "" {
		return 0, status.IVCHAR.At(text)
	}
	return pid, nil
}

func processFacts() []fact[jpi] {
	facts := identityFacts()
	for _, more := range [][]fact[jpi]{privilegeFacts(), quotaFacts(), usageFacts(), settingFacts(),
		absentProcessFacts()} {
		facts = append(facts, more...)
	}
	return facts
}

func identityFacts() []fact[jpi] {
	return []fact[jpi]{
		{"PID", "The process identification.", func(p jpi) Value { return pidValue(p.PID) }},
		{"OWNER", `The PID of the parent of a subprocess, or "".`, func(p jpi) Value { return pidValue(p.Owner) }},
		{"MASTER_PID", "The PID of the top process of the job.", func(p jpi) Value { return pidValue(p.Master) }},
		{"PROC_INDEX", "A number that no other process on the node has.",
			func(p jpi) Value { return whole(p.PID.Index()) }},
		{"PRCNAM", "The process name.", func(p jpi) Value { return Str(p.Name) }},
		{"USERNAME", "The user name, padded to 12 characters.", func(p jpi) Value { return padded(p.Username, 12) }},
		{"ACCOUNT", "The account name, padded to 8 characters.", func(p jpi) Value { return padded(p.Account, 8) }},
		{"UIC", "The UIC, by name if it has one.", func(p jpi) Value { return Str(p.env.Accounts().FormatUIC(p.UIC)) }},
		{"GRP", "The group number of the UIC.", func(p jpi) Value { return whole(p.UIC.Group()) }},
		{"MEM", "The member number of the UIC.", func(p jpi) Value { return whole(p.UIC.Member()) }},
		{"MODE", "INTERACTIVE, BATCH, NETWORK or OTHER.", func(p jpi) Value { return Str(p.Mode().String()) }},
		{"JOBTYPE", "0 detached, 1 network, 2 batch, 3 local, 5 remote.",
			func(p jpi) Value { return whole(p.JobType) }},
		{"STATE", "CUR, COM, LEF, CEF, HIB, SUSP or MWAIT.", func(p jpi) Value { return Str(p.State.String()) }},
		{"TERMINAL TT_PHYDEVNAM", `The terminal of an interactive login, or "".`, terminalName},
		{"TT_ACCPORNAM", "The host and port of an SSH client, for a process at your own terminal.",
			func(p jpi) Value { return accessPort(p.env.Process(), p.LoginTerminal()) }},
		{"IMAGNAME", `The file of the running image, or "".`, func(p jpi) Value { return Str(p.Image) }},
		{"CLINAME", `DCL, or "" in a process without it.`, func(p jpi) Value { return Str(p.CLI) }},
		{"NODENAME", "The node that the process runs on.", func(p jpi) Value { return Str(p.Node) }},
		{"NODE_VERSION", "The version of OpenVMS that the node answers as.",
			func(p jpi) Value { return Str(SystemVersion) }},
		{"NODE_CSID", `The node's cluster identification, or "".`, func(p jpi) Value {
			return Str(strings.TrimPrefix(p.systemItem("NODE_CSID").String(), executive.PID(0).String()))
		}},
		{"HW_NAME", "The name of the node's hardware.", func(p jpi) Value { return p.systemItem("HW_NAME") }},
		{"HW_MODEL", "The number of the node's hardware.", func(p jpi) Value { return p.systemItem("HW_MODEL") }},
		{"LOGINTIM", "When the process was created.", func(p jpi) Value { return p.time(p.Created) }},
		{"LAST_LOGIN_I", "The user's previous interactive login.",
			func(p jpi) Value { return p.time(p.Login.LastInteractive) }},
		{"LAST_LOGIN_N", "The user's previous login of any other kind.",
			func(p jpi) Value { return p.time(p.Login.LastNonInteractive) }},
		{"LOGIN_FAILURES", "The failed logins before this one.", func(p jpi) Value { return whole(p.Login.Failures) }},
		{"UAF_FLAGS", "The flags of the account, as a mask.", func(p jpi) Value { return whole(p.Login.Flags) }},
		{"CREPRC_FLAGS", "The flags that the process was created with.", func(p jpi) Value { return whole(p.Flags) }},
		{"STS", "The status bits of the process.", func(p jpi) Value { return whole(p.Bits) }},
		{"TMBU", "The unit of the termination mailbox.", func(p jpi) Value { return whole(p.Mailbox) }},
		{"PRI PRIB", "The priority. It is never boosted above the base.",
			func(p jpi) Value { return whole(p.Priority) }},
		{"AUTHPRI", "The highest priority that needs no ALTPRI.",
			func(p jpi) Value { return whole(p.AuthorizedPriority) }},
	}
}

func privilegeFacts() []fact[jpi] {
	const rightSize = 8 // An identifier and its attributes.
	list := func(s security.Privileges) Value { return Str(s.String()) }
	return []fact[jpi]{
		{"CURPRIV PERSONA_WORKPRIV", "The privileges enabled now.",
			func(p jpi) Value { return list(p.Privileges.Current) }},
		{"PROCPRIV PERSONA_PERMPRIV", "The privileges that outlast an image.",
			func(p jpi) Value { return list(p.Privileges.Permanent) }},
		{"AUTHPRIV PERSONA_AUTHPRIV", "The privileges that may be enabled.",
			func(p jpi) Value { return list(p.Privileges.Authorized) }},
		{"IMAGPRIV IMAGE_AUTHPRIV IMAGE_PERMPRIV IMAGE_WORKPRIV", "The privileges of the running image.",
			func(p jpi) Value { return list(p.Privileges.Image) }},
		{"PROCESS_RIGHTS PERSONA_RIGHTS", "The identifiers that the process holds.",
			func(p jpi) Value { return Str(p.rights()) }},
		{"SYSTEM_RIGHTS", "The identifiers that every process holds.", func(p jpi) Value { return Str(p.NodeRight()) }},
		{"RIGHTSLIST", "The process's identifiers, then the system's.", func(p jpi) Value {
			return Str(strings.TrimPrefix(p.rights()+","+p.NodeRight(), ","))
		}},
		{"PERSONA_RIGHTS_SIZE", "The size of PROCESS_RIGHTS in binary.",
			func(p jpi) Value { return whole(len(p.Rights) * rightSize) }},
		{"SYSTEM_RIGHTS_SIZE", "The size of SYSTEM_RIGHTS in binary.", fixed(Int(rightSize))},
		{"RIGHTS_SIZE", "The size of RIGHTSLIST in binary.",
			func(p jpi) Value { return whole((len(p.Rights) + 1) * rightSize) }},
	}
}

func quotaFacts() []fact[jpi] {
	facts := []fact[jpi]{
		{"PRCCNT", "The number of the process's own subprocesses.", func(p jpi) Value { return whole(p.Subprocesses) }},
		{"JOBPRCCNT", "The number of subprocesses in the job.", func(p jpi) Value { return whole(p.JobSubprocesses) }},
		{"MAXJOBS", "The most jobs that the user may have, or 0.",
			func(p jpi) Value { return whole(p.JobLimits.MaxJobs) }},
		{"MAXDETACH", "The most detached processes that the user may have, or 0.",
			func(p jpi) Value { return whole(p.JobLimits.MaxDetached) }},
		{"WSAUTH", "The highest that WSQUOTA may be set to.",
			func(p jpi) Value { return saturated(p.WorkingSet.AuthorizedQuota) }},
		{"WSAUTHEXT", "The highest that WSEXTENT may be set to.",
			func(p jpi) Value { return saturated(p.WorkingSet.AuthorizedExtent) }},
	}
	for _, row := range []struct {
		quota                  executive.Quota
		limit, remaining, help string
	}{
		{executive.ASTLM, "ASTLM", "ASTCNT", "ASTs and scheduled wake-ups"},
		{executive.BIOLM, "BIOLM", "BIOCNT", "buffered I/O"},
		{executive.BYTLM, "BYTLM", "BYTCNT", "mailbox bytes"},
		{executive.CPULM, "CPULIM", "", "CPU time, in hundredths of a second; 0 is none"},
		{executive.DIOLM, "DIOLM", "DIOCNT", "direct I/O"},
		{executive.ENQLM, "ENQLM", "ENQCNT", "locks"},
		{executive.FILLM, "FILLM", "FILCNT", "open files"},
		{executive.PGFLQUOTA, "PGFLQUOTA", "PAGFILCNT", "memory"},
		{executive.PRCLM, "PRCLM", "", "subprocesses"},
		{executive.TQELM, "TQLM", "TQCNT", "timers"},
		{executive.WSDEFAULT, "DFWSCNT WSSIZE", "", "the working set that an image starts with"},
		{executive.WSQUOTA, "WSQUOTA", "", "the working set"},
		{executive.WSEXTENT, "WSEXTENT", "", "the working set when memory is plentiful"},
	} {
		facts = append(facts,
			fact[jpi]{row.limit, "The limit on " + row.help + ".",
				func(p jpi) Value { return saturated(p.Limits[row.quota]) }},
			fact[jpi]{row.remaining, "What remains of " + row.limit + ".",
				func(p jpi) Value { return saturated(p.Remaining[row.quota]) }},
		)
	}
	return facts
}

func usageFacts() []fact[jpi] {
	return []fact[jpi]{
		{"CPUTIM", "The CPU time used, in hundredths of a second.",
			func(p jpi) Value { return saturated(int64(p.CPUTime / executive.CPUTick)) }},
		{"BUFIO", "The count of buffered I/O: terminals, pipes and mailboxes.",
			func(p jpi) Value { return saturated(p.BufferedIO) }},
		{"DIRIO", "The count of direct I/O: disk files.", func(p jpi) Value { return saturated(p.DirectIO) }},
		{"PAGEFLTS", "The count of pages first touched.", func(p jpi) Value { return saturated(p.PageFaults) }},
		{"IMAGECOUNT", "The count of images run.", func(p jpi) Value { return saturated(p.Images) }},
		{"PPGCNT", "The memory in use.", func(p jpi) Value { return saturated(executive.Pagelets(p.Memory)) }},
		{"WSPEAK VIRTPEAK", "The most memory that was ever in use.",
			func(p jpi) Value { return saturated(executive.Pagelets(p.PeakMemory)) }},
	}
}

func settingFacts() []fact[jpi] {
	const allModes = 0b1111
	choice := func(on bool, yes, no string) Value {
		if on {
			return Str(yes)
		}
		return Str(no)
	}
	return []fact[jpi]{
		{"PARSE_STYLE_PERM PARSE_STYLE_IMAGE", "TRADITIONAL or EXTENDED.",
			func(p jpi) Value { return choice(p.Settings.ExtendedParse, "EXTENDED", "TRADITIONAL") }},
		{"CASE_LOOKUP_PERM CASE_LOOKUP_IMAGE", "BLIND, as looking up a file ignores case.", fixed(Str("BLIND"))},
		{"TOKEN", "TRADITIONAL or EXTENDED.",
			func(p jpi) Value { return choice(p.Settings.ExtendedTokens, "EXTENDED", "TRADITIONAL") }},
		{"UNITS", "BLOCKS or BYTES.", func(p jpi) Value { return choice(p.Settings.ByteUnits, "BYTES", "BLOCKS") }},
		{"MSGMASK", "The parts of a message that are shown, as a mask.",
			func(p jpi) Value { return whole(p.Settings.Messages) }},
		{"ASTEN", "The access modes that take ASTs, which is all of them.", fixed(Int(allModes))},
		{"EFCS", "Event flags 0 to 31, as a mask.", func(p jpi) Value { return Int(int32(p.LocalFlags)) }},
		{"EFCU", "Event flags 32 to 63, as a mask.", func(p jpi) Value { return Int(int32(p.LocalFlags >> 32)) }},
		{"EFWM", "The complement of the mask of the latest wait for event flags, or 0 if there was none.",
			func(p jpi) Value { return Int(int32(p.FlagWaitMask)) }},
		{"KT_COUNT", "The number of kernel threads, which is 1.", fixed(Int(1))},
		{"INITIAL_THREAD_PID THREAD_PID", "The PID of the only thread.", func(p jpi) Value { return pidValue(p.PID) }},
		{"SEARCH_SYMLINK_PERM SEARCH_SYMLINK_TEMP", "NOELLIPSIS, as [...] follows no symbolic link.",
			fixed(Str("NOELLIPSIS"))},
	}
}

func absentProcessFacts() []fact[jpi] {
	return []fact[jpi]{
		{
			"APTCNT ASTACT CPU_ID CURRENT_AFFINITY_MASK CURRENT_CAP_MASK CURRENT_USERCAP_MASK DFPFC " +
				"FAST_VP_SWITCH " +
				"FREPTECNT GPGCNT HOME_RAD INSTALL_RIGHTS_SIZE KT_LIMIT LOGIN_FLAGS MULTITHREAD " +
				"PERMANENT_AFFINITY_MASK " +
				"PERMANENT_CAP_MASK PERMANENT_USERCAP_MASK PERSONA_ID PHDFLAGS SHRFILLM SITESPEC SLOW_VP_SWITCH STS2 " +
				"SUBSYSTEM_RIGHTS_SIZE THREAD_INDEX VOLUMES VP_CPUTIM",
			"Always 0, as there is no such thing here.", fixed(Int(0)),
		},
		{
			"CLASSIFICATION EXCVEC FINALEXC FREP0VA FREP1VA INSTALL_RIGHTS PAGFILLOC SCHED_CLASS_NAME " +
				"SUBSYSTEM_RIGHTS " +
				"SWPFILLOC TABLENAME",
			`Always "", as there is no such thing here.`, fixed(Str("")),
		},
		{"VP_CONSUMER", "Always FALSE, as there is no vector processor.", fixed(Bool(false))},
	}
}

func fixed(v Value) func(jpi) Value { return func(jpi) Value { return v } }

// systemItem returns an item of F$GETSYI for the process's node.
func (p jpi) systemItem(name string) Value {
	n, err := chooseNode(p.env.Process(), Str(p.Node), Value{})
	if err != nil {
		return Str("") // The node has just left the cluster.
	}
	return systemItem(n, name)
}

func whole[N ~int | ~uint8 | ~uint16 | ~uint32](n N) Value { return Int(int32(n)) }

func padded(text string, width int) Value {
	return Str(text + strings.Repeat(" ", max(width-len(text), 0)))
}

func pidValue(pid executive.PID) Value {
	if pid == 0 {
		return Str("")
	}
	return Str(pid.String())
}

func terminalName(p jpi) Value { return Str(p.LoginTerminal()) }

// time gives the base date of OpenVMS for a thing that never happened.
func (p jpi) time(t time.Time) Value {
	if t.IsZero() {
		return Str(vmstime.Format(vmstime.System(0).In(time.UTC)))
	}
	return Str(vmstime.Format(t.In(p.env.Process().Location())))
}

func (p jpi) rights() string {
	names := make([]string, len(p.Rights))
	for i, id := range p.Rights {
		names[i] = p.env.Accounts().Format(id)
	}
	return strings.Join(names, ",")
}
