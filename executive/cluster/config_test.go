package cluster

import (
	"cmp"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"

	"dclsh/executive/status"
)

// Check and guardDial only look at text, so no address here is contacted.
func TestCheck(t *testing.T) {
	const local, far = "nats://127.0.0.1:4222", "nats://far.invalid:4222"
	for config, want := range map[Config]status.Status{
		{Node: "alpha1", URL: local}:                       status.NORMAL,
		{Node: "A", URL: "nats://localhost, nats://[::1]"}: status.NORMAL,
		{Node: "A", URL: far, Credentials: "c", CA: "ca"}:  status.NORMAL,
		{Node: "A", URL: far}:                              status.INSECURE,
		{Node: "A", URL: far, Credentials: "c"}:            status.INSECURE,
		{Node: "A", URL: far, CA: "ca"}:                    status.INSECURE,
		{Node: "A", URL: local + "," + far}:                status.INSECURE,
		{Node: "A", URL: "nats://127.0.0.1.far.invalid"}:   status.INSECURE,
		{Node: "A", URL: "nats://ann:secret@127.0.0.1"}:    status.IVCLUSTER,
		{Node: "A", URL: "127.0.0.1:4222"}:                 status.IVCLUSTER,
		{Node: "A", URL: local, Certificate: "c"}:          status.IVCLUSTER,
		{Node: "A"}:                   status.IVCLUSTER,
		{Node: "", URL: local}:        status.IVNODE,
		{Node: "123", URL: local}:     status.IVNODE,
		{Node: "A.B", URL: local}:     status.IVNODE,
		{Node: "SEVENCH", URL: local}: status.IVNODE,
	} {
		equal(t, config.Node+" at "+config.URL, status.Of(config.Check()), want)
	}
	fails(t, new(Config).guardDial("tcp", "far.invalid:4222", nil), status.INSECURE)
}

func fileOf(t *testing.T, contents []byte) string {
	path := filepath.Join(t.TempDir(), "file")
	must(t, os.WriteFile(path, contents, 0o600))
	return path
}

// joins requires that a config is accepted, and that each way to spoil it is not.
func joins(t *testing.T, good Config, spoilers ...func(*Config)) {
	t.Helper()
	for _, spoil := range spoilers {
		bad := good
		spoil(&bad)
		fails(t, second(Join(bad)), status.NOJOIN)
	}
	node, err := Join(good)
	must(t, err)
	node.Leave()
}

func TestTLS(t *testing.T) {
	public, private, err := ed25519.GenerateKey(nil)
	must(t, err)
	template := &x509.Certificate{IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, NotAfter: time.Now().Add(time.Hour)}
	der, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	must(t, err)
	key, err := x509.MarshalPKCS8PrivateKey(private)
	must(t, err)
	certificate, trusted := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der}), x509.NewCertPool()
	trusted.AppendCertsFromPEM(certificate)
	r := newRig(t, patient, func(options *server.Options) {
		options.TLSTimeout, options.TLSConfig = patient.Seconds(), &tls.Config{
			Certificates: []tls.Certificate{{Certificate: [][]byte{der}, PrivateKey: private}},
			ClientAuth:   tls.RequireAndVerifyClientCert, ClientCAs: trusted,
		}
	})
	joins(t, Config{
		Node: "A", URL: r.url(), Lease: patient, CA: fileOf(t, certificate), Certificate: fileOf(t, certificate),
		Key: fileOf(t, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})),
	},
		func(c *Config) { c.Certificate, c.Key = "", "" },
		func(c *Config) { c.Certificate, c.Key, c.CA = "", "", "" },
		func(c *Config) { c.URL = newRig(t, patient).url() }, // It offers no TLS.
	)
}

func TestCredentials(t *testing.T) {
	identity := func(pair nkeys.KeyPair, err error) (nkeys.KeyPair, string) {
		must(t, err)
		public, _ := pair.PublicKey()
		return pair, public
	}
	user, userKey := identity(nkeys.CreateUser())
	seed, _ := user.Seed()
	for name, secure := range map[string]func(*server.Options) (credentials []byte){
		"password": func(o *server.Options) []byte {
			o.Username, o.Password = "node", "tulip:4567"
			return []byte("node:tulip:4567\n")
		},
		"token": func(o *server.Options) []byte {
			o.Authorization = "tulip4567"
			return []byte("tulip4567\n")
		},
		"seed": func(o *server.Options) []byte {
			o.Nkeys = []*server.NkeyUser{{Nkey: userKey}}
			return seed
		},
		"JWT": func(o *server.Options) []byte {
			operator, operatorKey := identity(nkeys.CreateOperator())
			account, accountKey := identity(nkeys.CreateAccount())
			_, systemKey := identity(nkeys.CreateAccount())
			accounts, claims := &server.MemAccResolver{}, jwt.NewAccountClaims(accountKey)
			claims.Limits.MemoryStorage, claims.Limits.DiskStorage = jwt.NoLimit, jwt.NoLimit
			for _, each := range []*jwt.AccountClaims{claims, jwt.NewAccountClaims(systemKey)} {
				token, err := each.Encode(operator)
				must(t, cmp.Or(err, accounts.Store(each.Subject, token)))
			}
			o.TrustedKeys, o.AccountResolver, o.SystemAccount = []string{operatorKey}, accounts, systemKey
			token, err := jwt.NewUserClaims(userKey).Encode(account)
			must(t, err)
			credentials, err := jwt.FormatUserConfig(token, seed)
			must(t, err)
			return credentials
		},
	} {
		t.Run(name, func(t *testing.T) {
			var credentials []byte
			r := newRig(t, patient,
				func(o *server.Options) { o.AuthTimeout, credentials = patient.Seconds(), secure(o) })
			joins(t, Config{Node: "A", URL: r.url(), Lease: patient, Credentials: fileOf(t, credentials)},
				func(c *Config) { c.Credentials = fileOf(t, []byte("node:wrong")) },
				func(c *Config) { c.Credentials += ".missing" },
				func(c *Config) { c.Credentials = "" },
			)
		})
	}
}

func TestServerWithoutJetStream(t *testing.T) {
	r := newRig(t, patient, func(o *server.Options) { o.JetStream = false })
	if _,
		err := Join(Config{Node: "A", URL: r.url(), Lease: patient}); err == nil || !strings.Contains(err.Error(),
		"-js") {
		t.Errorf("the error does not name the cure: %v", err)
	}
}
