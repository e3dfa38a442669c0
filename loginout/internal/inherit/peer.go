package inherit

import "net"

// A Peer is the program at the far end of a socket. The host vouches for all
// that is known of it, so a login has nothing to send and nothing to leave out.
type Peer struct {
	pid    int   // Zero if it cannot be seen from here.
	groups []int // Its own and its supplementary ones. Nil if the host does not tell.
}

// PeerOf returns the program that has connected to a socket.
func PeerOf(socket *net.UnixConn) (peer Peer) {
	if raw, err := socket.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) { peer = peerOf(int(fd)) }) // A closed socket has no peer.
	}
	return peer
}
