package server

import (
	"context"
	"errors"
	"io"
	"strconv"
	"time"

	"dclsh/executive/host"
	"dclsh/executive/status"
	"dclsh/loginout/internal/inherit"
	"dclsh/loginout/internal/link"
	"dclsh/loginout/internal/server/login"
	"dclsh/loginout/internal/server/remote"
)

// Logins may use the descriptors that [host.InReserve] keeps from jobs, but not
// the very last. So there is always one for a shutdown, and the owner can get in
// at a tty after a flood of other logins.
const (
	keptFromAll   = 16
	keptFromPiped = 32
)

// greet serves a link from the root's socket. One that the system must end
// for goes to enders.
func (s *Server) greet(conn *link.Conn, enders chan<- ender) {
	request, err := receiveLogin(conn)
	asked, wantsStatus := err.(statusAsked)
	switch {
	case wantsStatus:
		s.sendStatus(conn, asked.Status)
		return
	case err == errShutdownAsked:
		enders <- ender{conn: conn, asked: true}
		return
	case err != nil:
		refuse(conn, err)
		return
	case request == nil:
		conn.Discard()
		conn.Close()
		return
	}
	found := s.compare(inherit.PeerOf(conn.UnixConn))
	switch {
	case found.exists() && s.closeForLogin():
		request.Input.Close()
		enders <- ender{conn: conn}
	case found.refusal != nil:
		request.Input.Close()
		refuse(conn, found.refusal)
	default:
		s.serve(conn, request, found.warnings, nil)
	}
}

// Connect returns a link to the system from within this program. The job's work
// is what its login asks for, unless there is a driver.
func (s *Server) Connect(driver login.Driver) (*link.Conn, error) {
	near, far, err := link.Pair()
	if err != nil {
		return nil, err
	}
	go func() {
		switch request, err := receiveLogin(far); {
		case request != nil:
			s.serve(far, request, nil, driver)
		case err != nil:
			refuse(far, err)
		default:
			far.Close()
		}
	}()
	return near, nil
}

var errShutdownAsked = errors.New("the link asks for a shutdown")

// receiveLogin returns the login that a link opens with, or the reason to
// refuse it. It returns neither if the far end is no terminal.
func receiveLogin(conn *link.Conn) (*link.Login, error) {
	first, err := conn.Receive()
	if err == link.ErrNoDescriptor {
		return nil, tooManyLogins()
	}
	if _, asked := first.(*link.Shutdown); asked {
		return nil, errShutdownAsked
	}
	hello, ok := first.(*link.Hello)
	if !ok {
		return nil, nil
	}
	if hello.Protocol != link.Protocol {
		return nil, status.OTHERBUILD.With(link.Protocol, hello.Protocol)
	}
	second, err := conn.Receive()
	if asked, ok := second.(*link.Status); ok {
		return nil, statusAsked{asked}
	}
	request, _ := second.(*link.Login)
	if request != nil && !hasRoom(conn, request) {
		request.Input.Close()
		return nil, tooManyLogins()
	}
	if err == link.ErrNoDescriptor {
		return nil, tooManyLogins()
	}
	return request, nil
}

func tooManyLogins() error { return status.MAXLOGINS.With(host.DescriptorLimit()) }

// hasRoom judges by the numbers of a login's descriptors, since the host gives
// out the lowest that is free.
func hasRoom(conn *link.Conn, request *link.Login) bool {
	highest, kept := conn.Descriptor(), keptFromAll
	if request.Input != nil {
		highest, kept = max(highest, int(request.Input.Fd())), keptFromPiped
	}
	limit := host.DescriptorLimit()
	return highest < limit-min(kept, limit/4)
}

// refuse gives a terminal the reason why it cannot log in. It reads on until
// the terminal has gone, since closing on unread input may lose the reply.
func refuse(conn *link.Conn, reason error) {
	defer conn.Close()
	conn.Discard()
	conn.SetDeadline(time.Now().Add(lastOutputTimeout))
	conn.Send(&link.Refused{Text: reason.Error()})
	io.Copy(io.Discard, conn.UnixConn)
}

// serve runs a terminal's job to its end, unless the system is ending.
func (s *Server) serve(conn *link.Conn, request *link.Login, warnings []error, driver login.Driver) {
	unit, admitted := s.admit(conn)
	if !admitted {
		request.Input.Close()
		conn.Close()
		return
	}
	defer s.release(unit)
	conn.Send(&link.Accepted{})
	terminal := remote.New(conn, request, "FTA"+strconv.Itoa(unit)+":", s.folder.Histories())
	for _, warning := range warnings {
		terminal.Warn(warning)
	}

	ctx, cancel := context.WithCancelCause(context.Background())
	go func() {
		<-terminal.HungUp()
		cancel(status.HANGUP)
	}()
	final, err := s.system.Login(ctx, login.Request{
		Job: request.Job, Environment: request.Environment, Terminal: terminal, Driver: driver,
	})
	if s.isClosing() {
		err = status.SYSSHUTDOWN
	}
	exit := &link.Exit{Status: final}
	if err != nil {
		exit = &link.Exit{Status: status.Of(err), Text: err.Error()}
	} else if len(warnings) == 0 {
		terminal.Warn(s.logoutWarning())
	}
	terminal.Close(exit)
}
