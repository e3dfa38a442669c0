package executive

import (
	"context"
	"slices"

	"dclsh/executive/internal/remote"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/uaf"
)

// This file joins the system to package remote. Each of the files remote*.go has
// both sides of the calls of one service.

// openEndpoint registers every call that other nodes may make.
func (s *System) openEndpoint() {
	s.endpoint = remote.NewEndpoint(s.transmit, s.config.Log)
	describeCall().Handle(s.endpoint, s.serveDescribe)
	infoCall().Handle(s.endpoint, s.serveControl)
	controlCall().Handle(s.endpoint, s.serveControl)
	createCall().Handle(s.endpoint, s.serveCreation)
	endedCall().Handle(s.endpoint, s.serveEnded)
	scanCall().Handle(s.endpoint, s.serveScan)
	censusCall().Handle(s.endpoint, s.serveCensus)
	startCall().Handle(s.endpoint, s.serveStart)
	outputCall().Handle(s.endpoint, s.serveOutput)
	s.outbox = remote.NewOutbox(s.endpoint, endedCall(), s.rebooted)
}

func (m Member) node() remote.Node { return remote.Node{Name: m.Name, Incarnation: m.Incarnation} }

func (s *System) transmit(ctx context.Context, to remote.Node, request []byte, once bool) ([]byte, error) {
	member, err := s.memberWhere(func(m Member) bool { return m.node() == to })
	if err != nil {
		return nil, status.UNREACHABLE
	}
	return s.config.Cluster.Call(ctx, member, request, once)
}

// rebooted reports whether the cluster has a later boot of the node.
func (s *System) rebooted(node remote.Node) bool {
	member, err := s.Member(node.Name)
	return err == nil && member.node() != node
}

// Serve carries out a request from another member of the cluster, and returns
// the reply. There is an error, and no reply, only if the request is malformed.
func (s *System) Serve(from Member, body []byte) ([]byte, error) {
	return s.endpoint.Serve(from.node(), body)
}

func (p *Process) credentials() remote.Credentials {
	who := p.persona.Load()
	return remote.Credentials{
		Username: who.username, UIC: who.uic, Privileges: who.masks.Current, Rights: who.rights, Priority: p.Priority(),
	}
}

// admit returns who a caller from another node is here: what it is there, cut
// to its record in this node's authorization file.
func (s *System) admit(caller remote.Credentials) (Identity, error) {
	if s.config.Accounts == nil {
		return Identity{}, status.NOSUCHUSER
	}
	identity, found := s.config.Accounts(caller.Username)
	if !found {
		return Identity{}, status.NOSUCHUSER
	}
	if identity.Authorized.HasAny(security.IMPERSONATE, security.CMKRNL) {
		identity.UIC = caller.UIC // The account could take any UIC for itself.
	}
	identity.Default = caller.Privileges & identity.Authorized
	identity.Rights = slices.DeleteFunc(slices.Clone(identity.Rights), func(id uaf.ID) bool {
		return !slices.Contains(caller.Rights, id)
	})
	if identity.Default.Has(security.ALTPRI) || caller.Priority < identity.Priority {
		identity.Priority = caller.Priority
	}
	return identity, nil
}

func (i *Identity) subject() security.Subject {
	return security.Subject{UIC: i.UIC, Privileges: i.Default}
}

func describeCall() remote.Call[struct{}, SystemInfo] {
	return remote.Call[struct{}, SystemInfo]{Name: "system.describe"}
}

func (s *System) serveDescribe(remote.Node, struct{}) (SystemInfo, error) { return s.info(), nil }
