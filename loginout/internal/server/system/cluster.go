package system

import (
	"crypto/sha256"
	"encoding/hex"
	"os"

	"dclsh/executive"
	"dclsh/executive/cluster"
)

// join makes the system that is about to start a member of a cluster.
func (s *System) join(config cluster.Config, settings *executive.Config) (err error) {
	// A root runs one system at a time, so its place identifies the installation.
	machine, _ := os.Hostname()
	site := sha256.Sum256([]byte(machine + ":" + string(s.root)))
	config.Site, config.Software, config.Log = hex.EncodeToString(site[:12]), Version, settings.Log
	s.node, err = cluster.Join(config)
	if err == nil {
		settings.Cluster, settings.Accounts = s.node, s.loginout.RemoteUser
	}
	return err
}

func (s *System) leave() {
	if s.node != nil {
		s.node.Leave()
	}
}
