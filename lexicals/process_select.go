package lexicals

import (
	"cmp"
	"slices"
	"strings"

	"dclsh/executive"
	"dclsh/executive/status"
	"dclsh/executive/wildcard"
)

var relations = []Keyword{
	{"EQL", "Equal to the value."},
	{"NEQ", "Not equal to the value."},
	{"GTR", "Greater than the value."},
	{"GEQ", "Greater than or equal to the value."},
	{"LSS", "Less than the value."},
	{"LEQ", "Less than or equal to the value."},
	{"ALL", "With every privilege listed."},
	{"ANY", "With at least one privilege listed."},
}

// A selection is an item of F$CONTEXT.
type selection struct {
	names, help string
	relations   string
	// list is set if the value may be several, of which any one will do.
	list bool
	// comparer reads a value, and returns how a process's item stands to it.
	comparer func(env Env, item, value, relation string) (comparison, error)
}

// A comparison is negative, zero or positive, as for [cmp.Compare].
type comparison func(jpi) int

func selections() []selection {
	const equality, order = "EQL NEQ", "EQL NEQ GTR GEQ LSS LEQ"
	return []selection{
		{"ACCOUNT HW_NAME NODENAME PRCNAM TERMINAL USERNAME", "A name, with * and % as wildcards.", equality, true,
			compareName},
		{"AUTHPRI GRP JOBPRCCNT MEM PRCCNT PRI PRIB", "A number.", order, true, compareNumber},
		{"HW_MODEL", "A number.", equality, true, compareNumber},
		{"MASTER_PID NODE_CSID OWNER", "A number in hexadecimal.", equality, true, compareHex},
		{"UIC", "A UIC, in numbers or by name.", equality, false, compareUIC},
		{"JOBTYPE", "DETACHED, NETWORK, BATCH, LOCAL, DIALUP or REMOTE.", equality, true,
			compareKeyword(executive.RemoteJob, func(p jpi) executive.JobType { return p.JobType })},
		{"MODE", "OTHER, NETWORK, BATCH or INTERACTIVE.", equality, true,
			compareKeyword(executive.InteractiveMode, func(p jpi) executive.Mode { return p.Mode() })},
		{"STATE", "A state, such as HIB.", equality, true,
			compareKeyword(executive.CUR, func(p jpi) executive.State { return p.State })},
		{"CURPRIV", "A list of privileges.", "ALL ANY EQL NEQ", false, comparePrivileges},
		{"STS", "A status bit, such as BATCH, HIBER or SUSPEN.", equality, true, compareStatusBit},
	}
}

func selectionKeywords() []Keyword {
	keywords := []Keyword{{"CANCEL", "Ends the walk, and empties the symbol."}}
	for _, s := range selections() {
		for name := range strings.FieldsSeq(s.names) {
			keywords = append(keywords, Keyword{name, s.help + " Relations: " + s.relations + "."})
		}
	}
	return keywords
}

// selectBy adds one criterion to a walk.
func (w *processWalk) selectBy(env Env, item string, value, relationArg Value) error {
	all, relation := selections(), keyword(relationArg)
	i := slices.IndexFunc(all, func(s selection) bool { return hasWord(s.names, item) })
	switch {
	case i < 0:
		return status.IVKEYW.At(item)
	case !hasWord(all[i].relations, relation):
		return status.IVKEYW.At(relation)
	}
	const bytesPerValue = 160
	cost := value.Size() + (1+strings.Count(value.String(), ","))*bytesPerValue
	if err := w.memory.resize(env.Process(), w.memory.bytes+cost); err != nil {
		return err
	}
	values := []string{Upcase(value.String())}
	if all[i].list {
		values = strings.Split(values[0], ",")
	}
	comparisons := make([]comparison, len(values))
	for n := range values {
		var err error
		if comparisons[n], err = all[i].comparer(env, item, trimBlanks(values[n]), relation); err != nil {
			return err
		}
	}
	switch {
	case item == "NODENAME" && relation == "EQL":
		w.nodes = nodesNamed(env.Process().System(), values)
	case (item == "NODENAME" || item == "NODE_CSID") && w.nodes == nil:
		w.nodes = []string{"*"}
	}
	// A process has one of each of these, so asking for a second can only mean either.
	if relation == "EQL" && hasWord("JOBTYPE MODE STATE", item) {
		w.allow(env, item, comparisons)
		return nil
	}
	w.criteria = append(w.criteria,
		func(info *executive.Info) bool { return anyHolds(relation, comparisons, jpi{info, env}) })
	return nil
}

// allow adds to the values that an item may equal.
func (w *processWalk) allow(env Env, item string, values []comparison) {
	if w.allowed == nil {
		w.allowed = map[string][]comparison{}
	}
	if w.allowed[item] == nil {
		w.criteria = append(w.criteria,
			func(info *executive.Info) bool { return anyHolds("EQL", w.allowed[item], jpi{info, env}) })
	}
	w.allowed[item] = append(w.allowed[item], values...)
}

func anyHolds(relation string, comparisons []comparison, p jpi) bool {
	return slices.ContainsFunc(comparisons, func(compare comparison) bool { return holds(relation, compare(p)) })
}

// nodesNamed returns the nodes that a walk need ask. A name that no member has
// is left out, since it selects nothing and is no fault.
func nodesNamed(system *executive.System, names []string) []string {
	nodes := []string{system.Node()}
	for _, name := range names {
		name = strings.Trim(trimBlanks(name), "_:")
		if _, err := system.Member(name); err == nil || wildcard.In(name) {
			nodes = append(nodes, name)
		}
	}
	return nodes
}

func holds(relation string, order int) bool {
	switch relation {
	case "NEQ":
		return order != 0
	case "GTR":
		return order > 0
	case "GEQ":
		return order >= 0
	case "LSS":
		return order < 0
	case "LEQ":
		return order <= 0
	}
	return order == 0
}

// equalIf makes a comparison of a test that knows no order.
func equalIf(same func(jpi) bool) comparison {
	return func(p jpi) int {
		if same(p) {
			return 0
		}
		return 1
	}
}

func compareName(_ Env, item, pattern, _ string) (comparison, error) {
	read, bare := processItems()[item], trimBlanks
	if item == "TERMINAL" || item == "NODENAME" {
		bare = func(name string) string { return strings.Trim(name, "_:") }
	}
	return equalIf(func(p jpi) bool { return wildcard.Match(bare(pattern), bare(Upcase(read(p).String()))) }), nil
}

func compareNumber(_ Env, item, value, _ string) (comparison, error) {
	n, ok := ParseInt(value)
	if !ok {
		return nil, status.IVCHAR.At(value)
	}
	read := processItems()[item]
	return func(p jpi) int { return cmp.Compare(read(p).Int(), n) }, nil
}

func compareHex(_ Env, item, value, _ string) (comparison, error) {
	wanted, err := pidArgument(Str(value))
	read := processItems()[item]
	return equalIf(func(p jpi) bool { return read(p).String() == pidValue(wanted).String() }), err
}

func compareUIC(env Env, _, value, _ string) (comparison, error) {
	uic, ok := env.Accounts().ParseUIC(value)
	if !ok {
		return nil, status.INVUIC.At(value)
	}
	return equalIf(func(p jpi) bool { return p.UIC == uic }), nil
}

// compareKeyword serves a type whose values, up to last, print as keywords.
func compareKeyword[T interface {
	~uint8
	String() string
}](last T, read func(jpi) T) func(Env, string, string, string) (comparison, error) {
	return func(_ Env, _, value, _ string) (comparison, error) {
		for candidate := range last + 1 {
			if value != "" && candidate.String() == value {
				return equalIf(func(p jpi) bool { return read(p) == candidate }), nil
			}
		}
		return nil, status.IVKEYW.At(value)
	}
}

func comparePrivileges(_ Env, _, value, relation string) (comparison, error) {
	changes, err := privilegeList(Str(value))
	listed := changes.Apply(0)
	return equalIf(func(p jpi) bool {
		switch current := p.Privileges.Current; relation {
		case "ALL":
			return current&listed == listed
		case "ANY":
			return current&listed != 0
		default:
			return current == listed
		}
	}), err
}

func compareStatusBit(_ Env, _, value, _ string) (comparison, error) {
	bit, known := map[string]executive.StatusBits{
		"RES": executive.BitResident, "DELPEN": executive.BitDeletePending, "FORCPEN": executive.BitForcePending,
		"PSWAPM": executive.BitNoSwapping, "RESPEN": executive.BitResumePending, "SSRWAIT": executive.BitNoResourceWait,
		"SUSPEN": executive.BitSuspended, "WAKEPEN": executive.BitWakePending, "BATCH": executive.BitBatch,
		"NOACNT": executive.BitNoAccounting, "PHDRES": executive.BitHeaderResident, "HIBER": executive.BitHibernating,
		"NETWRK": executive.BitNetwork, "INTER": executive.BitInteractive,
	}[value]
	if !known {
		return nil, status.IVKEYW.At(value)
	}
	return equalIf(func(p jpi) bool { return p.Bits&bit != 0 }), nil
}
