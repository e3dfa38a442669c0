package cluster_test

import (
	"fmt"
	"log"
	"os"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"dclsh/executive"
	"dclsh/executive/cluster"
	"dclsh/executive/security"
	"dclsh/executive/uaf"
)

// Two systems join a cluster, and a process on one runs an image on the other.
func Example() {
	url, stop := startServer()
	defer stop()

	ann := executive.Identity{Username: "ANN", UIC: security.NewUIC(0o300, 1), Rights: []uaf.ID{uaf.HostAccess}}
	boot := func(name string) (system *executive.System, leave func()) {
		node, err := cluster.Join(cluster.Config{Node: name, URL: url})
		if err != nil {
			log.Fatal(err)
		}
		system, err = executive.NewSystem(executive.Config{
			Cluster:  node,
			Accounts: func(username string) (executive.Identity, bool) { return ann, username == ann.Username },
		})
		if err != nil {
			log.Fatal(err)
		}
		node.Serve(system)
		return system, func() {
			system.Shutdown()
			node.Leave()
		}
	}
	beta, leave := boot("BETA")
	defer leave()
	alpha, leave := boot("ALPHA")
	defer leave()

	news := make(chan string, 1)
	beta.Register("WHERE", func(p *executive.Process) error {
		news <- p.Username() + " is on " + p.System().Node()
		return nil
	})
	creator, err := alpha.CreateProcess(executive.Spec{Main: func(p *executive.Process) error {
		_,
			err := p.CreateProcess(executive.Spec{
			Node: "BETA", Image: "SYS$SYSTEM:WHERE.EXE", Flags: executive.Detached,
		})
		return err
	}}, executive.Origin{Identity: &ann})
	if err != nil {
		log.Fatal(err)
	}
	if final := creator.FinalStatus(); !final.OK() {
		log.Fatal(final)
	}
	fmt.Println(<-news)
	// Output: ANN is on BETA
}

// startServer stands in for nats-server -js.
func startServer() (url string, stop func()) {
	store, err := os.MkdirTemp("", "nats-")
	if err != nil {
		log.Fatal(err)
	}
	s,
		err := server.NewServer(&server.Options{
		Host: "127.0.0.1", Port: server.RANDOM_PORT, JetStream: true, StoreDir: store, NoSigs: true,
	})
	if err != nil {
		log.Fatal(err)
	}
	if s.Start(); !s.ReadyForConnections(time.Minute) {
		log.Fatal("the server did not start")
	}
	return s.ClientURL(), func() {
		s.Shutdown()
		s.WaitForShutdown()
		os.RemoveAll(store)
	}
}
