package executive

import (
	"strings"

	"dclsh/executive/internal/remote"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/store"
)

type controlRequest struct {
	Caller  remote.Credentials
	Control control
	PID     PID
	Name    store.Text
}

type controlReply struct {
	Info     *wireInfo `json:",omitzero"`
	Priority int       `json:",omitzero"`
}

func controlCall() remote.Call[controlRequest, controlReply] {
	return remote.Call[controlRequest, controlReply]{Name: "process.control", Once: true}
}

// infoCall is for the one control that changes nothing.
func infoCall() remote.Call[controlRequest, controlReply] {
	return remote.Call[controlRequest, controlReply]{Name: "process.info"}
}

// dispatchRemote carries out a control whose target is no local process, for
// the reason given.
func (p *Process) dispatchRemote(c control, notFound error) (controlResult, error) {
	s := p.system
	node, name, err := s.locate(c.Target, notFound)
	if err != nil {
		return controlResult{}, err
	}
	c.Target.Name = name
	if !s.elsewhere(node) {
		return s.applyHere(c, p, p.Subject())
	}
	member, err := s.Member(node)
	if err != nil {
		return controlResult{}, err
	}
	call := controlCall()
	if c.Operation == opInfo {
		call = infoCall()
	}
	request := controlRequest{p.credentials(), c, c.Target.PID, store.Text(name)}
	reply, err := call.Send(p.Context(), s.endpoint, member.node(), request)
	if err != nil || c.Operation != opInfo {
		return controlResult{Priority: reply.Priority}, err
	}
	if reply.Info == nil {
		return controlResult{}, status.UNREACHABLE
	}
	return controlResult{Info: reply.Info.decode()}, nil
}

// locate returns the node that a target's PID or NODE::NAME points to, and the
// name that it has there. For any other target the error is notFound.
func (s *System) locate(target Target, notFound error) (node, name string, err error) {
	node, name, qualified := strings.Cut(target.Name, "::")
	switch pid := target.PID; {
	case notFound == status.NOPRIV, pid != 0 && pid.CSID() == s.swapper.pid.CSID(), pid == 0 && !qualified:
		return "", "", notFound
	case pid != 0:
		member, err := s.memberWhere(func(m Member) bool { return m.CSID() == pid.CSID() })
		if err != nil {
			return "", "", status.NONEXPR
		}
		return member.Name, "", nil
	case name == "", node == "", len(name) > MaxNameLength, len(node) > MaxNodeName && s.elsewhere(node):
		return "", "", status.IVLOGNAM
	}
	return node, name, nil
}

func (s *System) serveControl(_ remote.Node, request controlRequest) (controlReply, error) {
	identity, err := s.admit(request.Caller)
	if err != nil {
		return controlReply{}, err
	}
	c := request.Control
	c.Target = Target{request.PID, string(request.Name)}
	result, err := s.applyHere(c, s.swapper, identity.subject())
	reply := controlReply{Priority: result.Priority}
	if result.Info != nil {
		reply.Info = new(encodeInfo(*result.Info))
	}
	return reply, err
}

func (s *System) applyHere(c control, caller *Process, who security.Subject) (controlResult, error) {
	target, err := s.find(who, c.Target)
	if err != nil {
		return controlResult{}, err
	}
	return target.apply(c, caller, who)
}
