package cluster

import (
	"log/slog"
	"net"
	"net/netip"
	"net/url"
	"os"
	"strings"
	"syscall"
	"time"

	"github.com/nats-io/nats.go"

	"dclsh/executive"
	"dclsh/executive/internal/ascii"
	"dclsh/executive/status"
)

// DefaultLease is how long a member may be silent before it has left.
const DefaultLease = 6 * time.Second

// Config says which cluster to join, and as whom.
type Config struct {
	// Node is the member's name: up to six letters and digits, one a letter.
	Node string
	// URL is the server's, as nats://HOST:PORT, or several joined by commas.
	URL string
	// Credentials is the path of a file that holds a NATS user JWT and seed,
	// an NKey seed, USER:PASSWORD, or a token.
	Credentials string
	// CA is the path of the certificates that vouch for the server, and turns
	// TLS on. Certificate and Key are for a server that asks for the client's.
	CA, Certificate, Key string

	// Site is the same for each boot of one installation, which must never run
	// twice at once. It lets a node that crashed take its name back without
	// waiting for its lease to end.
	Site string
	// Software is the version that SHOW CLUSTER gives for the member.
	Software string
	// Lease defaults to [DefaultLease]. Every member must have the same.
	Lease time.Duration
	// Log receives changes of membership, and messages that were dropped.
	Log *slog.Logger
}

// Check reports what is wrong with the config, and contacts nobody. A server
// that is not on loopback needs both Credentials and CA.
func (c *Config) Check() error {
	if !validName(ascii.Upper(c.Node)) {
		return status.IVNODE.With(c.Node)
	}
	unpaired := (c.Certificate == "") != (c.Key == "")
	lacksCA := c.Certificate != "" && c.CA == ""
	if unpaired || lacksCA {
		return status.IVCLUSTER.With("a client certificate needs its key, and a CA file")
	}
	for text := range strings.SplitSeq(c.URL, ",") {
		server, err := url.Parse(strings.TrimSpace(text))
		switch {
		case err != nil, server.Scheme != "nats" && server.Scheme != "tls", server.Hostname() == "":
			return status.IVCLUSTER.With("the server must be given as nats://HOST:PORT")
		case server.User != nil:
			return status.IVCLUSTER.With("credentials belong in a file, not in the server's address")
		case !c.secured() && !isLoopback(server.Hostname()):
			return status.INSECURE.With(server.Host)
		}
	}
	return nil
}

func validName(name string) bool {
	const digits, letters = "0123456789", "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	alphanumeric := strings.Trim(name, digits+letters) == ""
	return len(name) <= executive.MaxNodeName && alphanumeric && strings.ContainsAny(name, letters)
}

func (c *Config) secured() bool { return c.Credentials != "" && c.CA != "" }

func isLoopback(host string) bool {
	address, err := netip.ParseAddr(host)
	if err != nil {
		return strings.EqualFold(host, "localhost")
	}
	return address.IsLoopback()
}

// guardDial applies the rule of Check to the address that is really dialled,
// which a resolver or the server's list of its peers may have supplied.
func (c *Config) guardDial(_, address string, _ syscall.RawConn) error {
	if host, _, _ := net.SplitHostPort(address); !c.secured() && !isLoopback(host) {
		return status.INSECURE.With(address)
	}
	return nil
}

// options returns those for a connection that retries for ever, and that fails
// a request at once while it is down instead of sending it late.
func (c *Config) options() ([]nats.Option, error) {
	pause := c.Lease / beatsPerLease
	options := []nats.Option{
		nats.Name("dclsh " + c.Node),
		nats.SetCustomDialer(&net.Dialer{Timeout: nats.DefaultTimeout, Control: c.guardDial}),
		nats.MaxReconnects(-1), nats.IgnoreAuthErrorAbort(), nats.ReconnectBufSize(-1),
		nats.ReconnectWait(pause / 4), nats.ReconnectJitter(pause/10, pause/10),
		nats.PingInterval(c.Lease / 2), nats.FlusherTimeout(c.Lease / 2),
		nats.NoCallbacksAfterClientClose(),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
			c.Log.Warn("trouble with the cluster's server", "error", err)
		}),
	}
	if c.CA != "" {
		options = append(options, nats.RootCAs(c.CA))
	}
	if c.Certificate != "" {
		options = append(options, nats.ClientCert(c.Certificate, c.Key))
	}
	if c.Credentials == "" {
		return options, nil
	}
	login, err := credentials(c.Credentials)
	return append(options, login), err
}

// credentials tells the form of the file from its contents.
func credentials(path string) (nats.Option, error) {
	const seedLength = 58
	contents, err := os.ReadFile(path)
	text := strings.TrimSpace(string(contents))
	user, password, hasPassword := strings.Cut(text, ":")
	switch {
	case err != nil:
		return nil, err
	case text == "":
		return nil, status.IVCLUSTER.With(path + " is empty")
	case strings.Contains(text, "NATS USER JWT"):
		return nats.UserCredentials(path), nil
	case strings.HasPrefix(text, "SU") && len(text) == seedLength && !hasPassword:
		return nats.NkeyOptionFromSeed(path)
	case hasPassword:
		return nats.UserInfo(user, password), nil
	}
	return nats.Token(text), nil
}
