package lexicals

import (
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"dclsh/executive"
	"dclsh/executive/host"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

func clusterFunctions() []Function {
	return []Function{{
		Name: "F$CSID",
		Help: "Returns the identification of the next member of the cluster, and an empty string after the last.\n\n" +
			"F$GETSYI takes the result as its third argument. " +
			"Outside a cluster the first call returns an empty string.",
		Args: []Arg{{Name: "context-symbol", Help: "A symbol that keeps the place. It starts undefined or empty.",
			Symbol: true}},
		Example: `$ WRITE SYS$OUTPUT "[", F$CSID(CONTEXT), "]"
[]`,
		Call: nextMember,
	}}
}

// nextMember keeps the last identification in the symbol, so that a walk is not
// upset by members that come and go.
func nextMember(env Env, args []Value) (Value, error) {
	symbol := args[0].String()
	after, _ := strconv.ParseUint(env.Symbol(symbol).String(), 16, 32)
	var later []uint32
	for _, m := range env.Process().System().Members() {
		if m.CSID() > uint32(after) {
			later = append(later, m.CSID())
		}
	}
	next := Str("")
	if len(later) > 0 {
		next = csid(slices.Min(later))
	}
	return next, env.SetSymbol(symbol, next)
}

func csid(id uint32) Value { return Str(fmt.Sprintf("%08X", id)) }

// A node is the system that F$GETSYI is asked about, with the process that asks.
type node struct {
	*executive.Process
	other  *executive.Member // Nil for the caller's own system.
	answer executive.SystemInfo
}

// chooseNode finds a node by name or by identification. Given both, they must agree.
func chooseNode(p *executive.Process, name, id Value) (node, error) {
	wanted := strings.TrimSuffix(keyword(name), "::")
	number, err := strconv.ParseUint("0"+keyword(id), 16, 32)
	own := p.System().Node()
	if err == nil && number == 0 && (wanted == "" || wanted == own) {
		return node{Process: p}, nil
	}
	for _, m := range p.System().Members() {
		switch {
		case err != nil, wanted != "" && wanted != m.Name, number != 0 && uint32(number) != m.CSID():
		case m.Name == own:
			return node{Process: p}, nil
		default:
			return node{Process: p, other: &m}, nil
		}
	}
	return node{}, status.NOSUCHNODE
}

// fromNode returns what another member has said of itself, or else what is true here.
func fromNode[T any](n node, there func(*executive.Member) T, here func() T) T {
	if n.other != nil {
		return there(n.other)
	}
	return here()
}

func (n node) name() string {
	return fromNode(n, func(m *executive.Member) string { return m.Name }, n.System().Node)
}

func (n node) booted() time.Time {
	return fromNode(n, func(m *executive.Member) time.Time { return m.Booted }, n.System().Booted)
}

func (n node) hardware() string {
	return fromNode(n, func(m *executive.Member) string { return m.Hardware }, host.Hardware)
}

func (n node) processors() int {
	const most = 1 << 16 // Another node's word sizes the strings that are built here.
	return fromNode(n, func(m *executive.Member) int { return min(max(m.CPUs, 1), most) }, runtime.NumCPU)
}

func (n node) memory() int64 {
	return fromNode(n, func(m *executive.Member) int64 { return m.Memory },
		func() int64 { return host.ReadMemory().Total })
}

func (n node) csid() Value { return csid(fromNode(n, (*executive.Member).CSID, n.PID().CSID)) }

// founded returns when the oldest of the present members started.
func (n node) founded() Value {
	members := n.System().Members()
	if len(members) == 0 {
		return Str("17-NOV-1858 00:00:00.00")
	}
	oldest := slices.MinFunc(members, func(a, b executive.Member) int { return a.Booted.Compare(b.Booted) })
	return Str(vmstime.Format(oldest.Booted.In(n.Location())))
}

// liveItems are the facts that change while a node runs, so that another node
// must be asked for them. So do its parameters.
const liveItems = "AVAIL_PAGES PAGEFILE_PAGE PAGEFILE_FREE BALSETCNT IJOBLIM BJOBLIM NJOBLIM RJOBLIM"

// ask fetches from another node what is needed for an item.
func (n *node) ask(item string) (err error) {
	if n.other == nil {
		return nil
	}
	if _, parameter := n.System().Parameters()[item]; parameter || hasWord(liveItems, item) {
		n.answer, err = n.GetSystemInfo(n.other.Name)
	}
	return err
}

func (n node) parameters() map[string]int64 {
	return fromNode(n, func(*executive.Member) map[string]int64 { return n.answer.Parameters }, n.System().Parameters)
}

func (n node) liveMemory() host.Memory {
	return fromNode(n, func(*executive.Member) host.Memory { return n.answer.Memory }, host.ReadMemory)
}

func (n node) clustered() bool { return n.System().Members() != nil }

// clusterMode is the parameter VAXCLUSTER, which older procedures test in place
// of CLUSTER_MEMBER.
func (n node) clusterMode() Value {
	const never, always = 0, 2
	if n.clustered() {
		return Int(always)
	}
	return Int(never)
}
