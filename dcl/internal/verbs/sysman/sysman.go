// Package sysman is the SYSMAN utility, which runs commands on the nodes of a cluster.
//
// Each file holds one family of commands, and [session.verbs] gathers them. A
// command that acts on every node of the environment calls [session.onEachNode].
package sysman

import (
	"slices"
	"strings"
	"time"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/help"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// A session is one run of the utility.
type session struct {
	// The environment is the whole cluster, or else the nodes, or else this node alone.
	clusterwide bool
	nodes       []string

	directory string // Of SET PROFILE.
	timeout   time.Duration

	// The work area of PARAMETERS is a set, and the changes that were made to it.
	parameterSet     string
	parameterChanges []parameterChange
}

// Image returns the SYSMAN image of a site.
func Image(site interp.Site) executive.Image {
	return func(p *executive.Process) error {
		if !p.Has(security.OPER) {
			return status.NOOPER.With()
		}
		utility, command := newSession().utility(), p.CommandLine()
		// A SET alone would do nothing, so the dialogue follows it.
		if word, _ := syntax.FirstWord(command); strings.EqualFold(word, "SET") {
			utility.First, command = command, ""
		}
		return utility.Run(p, site, command)
	}
}

// Commands returns the declarations of SYSMAN's commands.
func Commands() *cld.Table { return newSession().utility().Table() }

func newSession() *session { return &session{parameterSet: "ACTIVE"} }

func (s *session) utility() interp.Utility {
	return interp.Utility{Prompt: "SYSMAN> ", Verbs: s.verbs()}
}

func (s *session) verbs() []interp.Verb {
	return slices.Concat(
		s.environmentVerbs(),
		s.doVerbs(),
		s.parameterVerbs(),
		absentVerbs(),
		[]interp.Verb{help.UtilityVerb()},
	)
}

// absentVerbs declares the commands of OpenVMS's SYSMAN that are not provided.
func absentVerbs() (verbs []interp.Verb) {
	for name := range strings.FieldsSeq(`ALF ATTACH CLASS_SCHEDULE DEFINE DISKQUOTA DUMP_PRIORITY IO LICENSE
		RESERVED_MEMORY SHUTDOWN SPAWN STARTUP SYS_LOADABLE`) {
		verbs = append(verbs, interp.Verb{Syntax: cld.Syntax{Name: name, Absent: true}})
	}
	return verbs
}
