package executive

import (
	"context"
	"slices"
	"strings"
	"time"

	"dclsh/executive/host"
	"dclsh/executive/internal/ascii"
	"dclsh/executive/status"
	"dclsh/executive/wildcard"
)

// MaxNodeName is the length of the longest name of a cluster member.
const MaxNodeName = 6

// clustered is set in every PID of a cluster, above the node's number.
const clustered PID = 0x20000000

// A Member is one boot of one node of a cluster.
type Member struct {
	Name string `json:"name"`
	// Number is part of the PID of each of the node's processes. It is not zero.
	Number uint8 `json:"number"`
	// Incarnation tells this boot of the node from every other.
	Incarnation string    `json:"incarnation"`
	Booted      time.Time `json:"booted"`
	// Software, Hardware, CPUs and Memory describe the node. Memory is in bytes.
	Software string `json:"software,omitzero"`
	Hardware string `json:"hardware,omitzero"`
	CPUs     int    `json:"cpus,omitzero"`
	Memory   int64  `json:"memory,omitzero"`
	// Silent is set while this node is cut off, and so cannot tell whether the
	// member is still there.
	Silent bool `json:"-"`
}

// CSID returns the member's cluster system identification.
func (m Member) CSID() uint32 { return 0x00010000 | uint32(m.Number) }

// A Cluster connects a system to the other members of a cluster. Package
// cluster has one. It passes their requests to [System.Serve], and reports their
// departures to [System.MemberLeft].
type Cluster interface {
	// Self returns the member that the system is.
	Self() Member
	// Members returns all the members in order of name, Self among them.
	Members() []Member
	// Call sends a request and waits, for a bounded time, for the reply. With
	// once set, the member must not serve the request twice however often it is sent.
	Call(ctx context.Context, to Member, request []byte, once bool) (reply []byte, err error)
}

// Members returns the members of the system's cluster in order of name, or nil
// if it is in none.
func (s *System) Members() []Member {
	if s.config.Cluster == nil {
		return nil
	}
	return s.config.Cluster.Members()
}

// Member returns the member that has the name, in either case and with or
// without its two colons. The error is NOSUCHNODE.
func (s *System) Member(name string) (Member, error) {
	name = nodeName(name)
	return s.memberWhere(func(m Member) bool { return m.Name == name })
}

func (s *System) memberWhere(chosen func(Member) bool) (Member, error) {
	members := s.Members()
	if i := slices.IndexFunc(members, chosen); i >= 0 {
		return members[i], nil
	}
	return Member{}, status.NOSUCHNODE
}

// SystemInfo is the facts about a node that change while it runs.
type SystemInfo struct {
	// Parameters holds the system parameters by name.
	Parameters map[string]int64
	Memory     host.Memory
}

// GetSystemInfo is $GETSYI, and needs no privilege. An empty name is this node.
// Another must be a member (NOSUCHNODE) that answers (UNREACHABLE).
func (p *Process) GetSystemInfo(node string) (SystemInfo, error) {
	s := p.system
	if !s.elsewhere(node) {
		return s.info(), nil
	}
	member, err := s.Member(node)
	if err != nil {
		return SystemInfo{}, err
	}
	return describeCall().Send(p.Context(), s.endpoint, member.node(), struct{}{})
}

func (s *System) info() SystemInfo { return SystemInfo{s.Parameters(), host.ReadMemory()} }

// CSID returns the cluster system identification of the node that the process
// is on, or zero outside a cluster.
func (pid PID) CSID() uint32 {
	if pid&clustered == 0 {
		return 0
	}
	return Member{Number: uint8(pid >> serialBits)}.CSID()
}

// firstPID returns the PID of the member's first process.
func (m Member) firstPID() PID { return clustered | PID(m.Number)<<serialBits | firstSerial }

func nodeName(text string) string { return ascii.Upper(strings.TrimSuffix(text, "::")) }

// elsewhere reports whether a node argument names another node.
func (s *System) elsewhere(node string) bool { return node != "" && nodeName(node) != s.config.Node }

// chooseNodes returns whether the patterns cover this node, and the other
// members that they cover. A name without wildcards must be a node's, and the
// patterns must cover some node.
func (s *System) chooseNodes(patterns []string) (here bool, others []Member, err error) {
	covers := func(name string) bool {
		return slices.ContainsFunc(patterns, func(pattern string) bool {
			return wildcard.Match(nodeName(pattern), name)
		})
	}
	for _, pattern := range patterns {
		if s.elsewhere(pattern) && !wildcard.In(pattern) {
			if _, err := s.Member(pattern); err != nil {
				return false, nil, err
			}
		}
	}
	for _, m := range s.Members() {
		if m.Name != s.config.Node && covers(m.Name) {
			others = append(others, m)
		}
	}
	here = len(patterns) == 0 || covers(s.config.Node)
	if !here && others == nil {
		return false, nil, status.NOSUCHNODE
	}
	return here, others, nil
}
