package process

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
	"dclsh/dcl/internal/verbs/programs"
	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// quotaQualifiers are those of RUN that set a quota to a number.
var quotaQualifiers = [...]struct {
	name  string
	quota executive.Quota
	help  string
}{
	{"AST_LIMIT", executive.ASTLM, "Sets ASTLM, the most ASTs and scheduled wake-ups."},
	{"BUFFER_LIMIT", executive.BYTLM, "Sets BYTLM, the bytes that temporary mailboxes may take."},
	{"ENQUEUE_LIMIT", executive.ENQLM, "Sets ENQLM, the most locks and files open with sharing."},
	{"EXTENT", executive.WSEXTENT, "Sets WSEXTENT, which is only reported."},
	{"FILE_LIMIT", executive.FILLM, "Sets FILLM, the most open files."},
	{"IO_BUFFERED", executive.BIOLM, "Sets BIOLM, which is only reported."},
	{"IO_DIRECT", executive.DIOLM, "Sets DIOLM, which is only reported."},
	{"JOB_TABLE_QUOTA", executive.JTQUOTA, "Sets JTQUOTA, the bytes of the job's logical name table. 0 is no limit."},
	{"MAXIMUM_WORKING_SET", executive.WSQUOTA, "Sets WSQUOTA, which is only reported."},
	{
		"PAGE_FILE", executive.PGFLQUOTA,
		"Sets PGFLQUOTA, the memory for symbols, logical names and pages, in units of 512 bytes.",
	},
	{"QUEUE_LIMIT", executive.TQELM, "Sets TQELM, the most timers. WAIT takes one."},
	{"SUBPROCESS_LIMIT", executive.PRCLM, "Sets PRCLM, the most subprocesses in the job."},
	{"WORKING_SET", executive.WSDEFAULT, "Sets WSDEFAULT, which is only reported."},
}

// flagQualifiers are those of RUN that set a flag of $CREPRC: when they are
// given, or if they are on by default, when they are negated.
var flagQualifiers = [...]struct {
	name      string
	flag      executive.Flags
	byDefault bool
	help      string
}{
	{"ACCOUNTING", executive.NoAccounting, true, "/NOACCOUNTING leaves no accounting record. It needs ACNT."},
	{"DETACHED", executive.Detached, false, "Creates a detached process, which outlives your logout."},
	{"DUMP", executive.Dump, false, "Adds a traceback to the message of an image that panics."},
	{
		"RESOURCE_WAIT", executive.NoResourceWait, true,
		"With /NORESOURCE_WAIT a write to a full mailbox fails instead of waiting.",
	},
	{"SERVICE_FAILURE", executive.ServiceFailure, false, "Sets the flag SSFEXCU, which is only reported."},
	{
		"SWAPPING", executive.NoSwapping, true,
		"/NOSWAPPING needs PSWAPM and is only reported, as the host does the paging.",
	},
	{"TRUSTED", executive.Trusted, false, "Marks the process as trusted. It needs IMPERSONATE."},
}

func runVerb() interp.Verb {
	qualifiers := slices.Concat([]cld.Qualifier{
		{
			Name: "AUTHORIZE",
			Help: "Makes a detached LOGINOUT take quotas, privileges and directory from your account, " +
				"and run the login procedures.",
		},
		{
			Name: "DELAY", Kind: cld.Delta, Positive: true,
			Help: "Makes the process hibernate for this long before it runs the image.",
		},
		{
			Name: "ERROR", Kind: cld.File, Positive: true,
			Help: "Names SYS$ERROR, which is otherwise SYS$OUTPUT. LOGINOUT ignores it.",
		},
		{
			Name: "INPUT", Kind: cld.File, Positive: true,
			Help: "Names SYS$INPUT, from which LOGINOUT reads commands. The default is the null device.",
		},
		{
			Name: "INTERVAL", Kind: cld.Delta, Positive: true,
			Help: "Runs the image again at this interval, until CANCEL or STOP.",
		},
		{
			Name: "MAILBOX", Kind: cld.Number, Positive: true,
			Help: "Gives the unit number of a mailbox that gets a message when the process ends.",
		},
		{
			Name: "ON", Kind: cld.Text, Positive: true,
			Help: "Names the node of the cluster on which to create a detached process.",
		},
		{
			Name: "OUTPUT", Kind: cld.File, Positive: true,
			Help: "Names SYS$OUTPUT. The default is the null device. A detached process cannot open your terminal.",
		},
		{
			Name: "PRIORITY", Kind: cld.Number, Positive: true,
			Help: "Sets the base priority, from 0 to 63. Without ALTPRI it is cut to yours.",
		},
		{
			Name: "PRIVILEGES", Kind: cld.OneOf, List: true,
			Keywords: privilegeKeywords(cld.Keyword{
				Name: "SAME", Help: "Your own, which the list starts from. NOSAME starts from none.", Negatable: true,
			}),
			Help: "Sets the privileges. Unless you have SETPRV enabled they are cut to yours.",
		},
		{
			Name: "PROCESS_NAME", Kind: cld.Text, Positive: true,
			Help: "Names the process, in up to 15 characters that are unique in its UIC group.",
		},
		{
			Name: "SCHEDULE", Kind: cld.Time, Positive: true,
			Help: "Makes the process hibernate until this time before it runs the image.",
		},
		{
			Name: "TIME_LIMIT", Kind: cld.Delta, Positive: true,
			Help: "Sets CPULM, the CPU time after which the process is deleted.",
		},
		{
			Name: "UIC", Kind: cld.Text, Positive: true,
			Help: "Creates a detached process with this UIC. Another's needs IMPERSONATE or CMKRNL.",
		},
	},
		cld.Refuse("There is no debugger.", "DEBUG"),
		cld.Refuse("System services are not logged.", "SSLOG_ENABLE"),
		cld.Ignore("A process has one thread.", "KERNEL_THREAD_LIMIT"),
	)
	for _, q := range flagQualifiers {
		qualifiers = append(qualifiers, cld.Qualifier{Name: q.name, Help: q.help})
	}
	for _, q := range quotaQualifiers {
		qualifiers = append(qualifiers, cld.Qualifier{Name: q.name, Help: q.help, Kind: cld.Number, Positive: true})
	}
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "RUN", Synonyms: []string{"R", "RU"}, Data: cld.ReadsData,
			Help: "Runs a program, in this process or in a new one.\n\n" +
				"With no qualifier the program runs here. /DETACHED or /UIC creates a detached process, " +
				"and any other qualifier a subprocess. " +
				"A new process has DCL only if it runs SYS$SYSTEM:LOGINOUT.EXE.\n\n" +
				"A subprocess shares its job's pooled quotas. A detached process gets no more than you have, " +
				"unless you have IMPERSONATE or CMKRNL. To give a program arguments, use MCR.",
			Example: `$ CREATE WORKER.COM
$ DECK
$ WAIT 00:10:00
$ EOD
$ RUN/DETACHED/PROCESS_NAME=WORKER/INPUT=WORKER.COM/OUTPUT=WORKER.LOG SYS$SYSTEM:LOGINOUT.EXE
%RUN-S-PROC_ID, identification of created process is ...
$ STOP WORKER`,
			Params: []cld.Param{{
				Name: "image", Prompt: "File", Kind: cld.File,
				Help: "The program: NAME.EXE, or NAME with no type, or a host path in quotes.",
			}},
			Qualifiers: qualifiers,
			Conflicts:  [][]string{{"DELAY", "SCHEDULE"}},
		},
		Run: run,
	}
}

func run(c *interp.Call) error {
	if !slices.ContainsFunc(c.List, func(q cld.Value) bool { return q.Text != "DEBUG" }) {
		return programs.Run(c, c.Param(0))
	}
	return c.RunProgram(func(image *interp.Call) error {
		pid, err := createProcess(c)
		if err == nil {
			image.Report(status.PROCID.With(pid))
		}
		return err
	})
}

func createProcess(c *interp.Call) (executive.PID, error) {
	spec := executive.Spec{
		Name: c.Text("PROCESS_NAME"), Node: c.Text("ON"), Mailbox: c.Int("MAILBOX", 0), Flags: flagsOf(c),
	}
	readers := []func(*interp.Call, *executive.Spec) error{readIdentity, readQuotas, readSchedule, readFiles}
	for _, read := range readers {
		if err := read(c, &spec); err != nil {
			return 0, err
		}
	}
	pid, err := c.Process().CreateProcess(spec)
	if err != nil && !interp.IsSignal(err) {
		return 0, status.CREPRC.Because(err)
	}
	return pid, err
}

func flagsOf(c *interp.Call) (flags executive.Flags) {
	for _, q := range flagQualifiers {
		if c.Flag(q.name, q.byDefault) != q.byDefault {
			flags |= q.flag
		}
	}
	if !c.Has("AUTHORIZE") {
		flags |= executive.NoUAF
	}
	return flags
}

func readIdentity(c *interp.Call, spec *executive.Spec) (err error) {
	if c.Has("PRIORITY") {
		spec.Priority = new(c.Int("PRIORITY", 0))
	}
	if c.Given("PRIVILEGES") {
		spec.Privileges = new(privilegesFor(c))
	}
	if c.Has("UIC") {
		spec.UIC, err = parseUIC(c, c.Text("UIC"))
	}
	return err
}

func privilegesFor(c *interp.Call) (mask security.Privileges) {
	words := c.Values("PRIVILEGES")
	if c.Has("PRIVILEGES") && words.Flag("SAME", true) {
		mask = c.Process().Privileges()
	}
	for _, word := range words {
		if word.Text != "SAME" {
			mask = security.Changes{privilegeChange(word)}.Apply(mask)
		}
	}
	return mask
}

func readQuotas(c *interp.Call, spec *executive.Spec) error {
	for _, q := range quotaQualifiers {
		if c.Has(q.name) {
			spec.Quotas = append(spec.Quotas, executive.QuotaValue{Quota: q.quota, Value: int64(c.Int(q.name, 0))})
		}
	}
	limit, err := delta(c, "TIME_LIMIT")
	if c.Has("TIME_LIMIT") {
		ticks := int64(limit / executive.CPUTick)
		spec.Quotas = append(spec.Quotas, executive.QuotaValue{Quota: executive.CPULM, Value: ticks})
	}
	return err
}

func readSchedule(c *interp.Call, spec *executive.Spec) error {
	delay, delayErr := delta(c, "DELAY")
	interval, intervalErr := delta(c, "INTERVAL")
	wakeAt, timeErr := absolute(c, "SCHEDULE")
	if c.Has("DELAY") {
		wakeAt = c.Process().Now().Add(delay)
	}
	spec.WakeAt, spec.Interval = wakeAt, interval
	return cmp.Or(delayErr, intervalErr, timeErr)
}

// readFiles names the image and the standard streams. The new process has none
// of the creator's logical names, so on this node they are translated first.
func readFiles(c *interp.Call, spec *executive.Spec) (err error) {
	spec.Image, spec.Input, spec.Output, spec.Error = c.Param(0), c.Text("INPUT"), c.Text("OUTPUT"), c.Text("ERROR")
	node := strings.TrimSuffix(syntax.Upcase(spec.Node), "::")
	remote, subprocess := node != "" && node != c.Process().System().Node(), !c.Has("DETACHED") && !c.Has("UIC")
	switch {
	case remote && subprocess:
		return status.NOTSUPP.With("a subprocess on another node", "add /DETACHED")
	case remote:
		return nil
	case subprocess:
		spec.Streams = executive.Streams{
			Input: ownTerminal(c, spec.Input), Output: c.Lend(spec.Output), Error: c.Lend(spec.Error),
		}
	}
	spec.Input = translated(c, spec.Input, ".COM")
	spec.Output, spec.Error = translated(c, spec.Output, ".LOG"), translated(c, spec.Error, ".LOG")
	spec.Image, err = imageFor(c.Process(), spec.Image)
	return err
}

func ownTerminal(c *interp.Call, name string) device.Stream {
	stream := c.Lend(name)
	if _, terminal := device.Base(stream).(device.TerminalStream); !terminal {
		return nil
	}
	return stream
}

func translated(c *interp.Call, spec, fileType string) string {
	if spec == "" || strings.Contains(spec, "/") {
		return spec
	}
	parsed, err := c.Files().Parse(rms.Name{Spec: spec, Default: fileType}, rms.ParseOptions{NoConceal: true})
	if err != nil || parsed.SearchList {
		return spec
	}
	return parsed.String()
}

func imageFor(p *executive.Process, spec string) (string, error) {
	if name, registered := p.FindImage(spec); registered {
		return "SYS$SYSTEM:" + name + ".EXE", nil
	}
	path, err := p.FindProgram(rms.Name{Spec: spec})
	if err == nil {
		return syntax.Quote(path), nil
	}
	cause := errors.Unwrap(err)
	if errors.Is(err, status.IMAGEFNF) {
		cause = status.FNF
	}
	file := p.Files().Expand(rms.Name{Spec: spec, Default: ".EXE"})
	return "", status.PARSEFAIL.In(status.FacilityRUN).With(file).Because(cause)
}
