package sysman

import (
	"cmp"
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

func (s *session) environmentVerbs() []interp.Verb {
	return []interp.Verb{{
		Syntax: cld.Syntax{
			Name: "SET ENVIRONMENT", Help: "Chooses the nodes on which later commands act. At first it is this one.",
			Qualifiers: slices.Concat([]cld.Qualifier{
				{Name: "CLUSTER", Positive: true, Help: "Chooses every member of the cluster."},
				{
					Name: "NODE", Kind: cld.Text, List: true, Positive: true,
					Help: "Chooses these nodes. A logical name may stand for several, with commas between them.",
				},
			}, cld.Refuse("Commands run under your own name on every node.", "USERNAME")),
		},
		Run: s.setEnvironment,
	}, {
		Syntax: cld.Syntax{Name: "SHOW ENVIRONMENT", Help: "Shows the nodes on which commands act."},
		Run:    s.showEnvironment,
	}, {
		Syntax: cld.Syntax{
			Name: "SET PROFILE", Help: "Changes the privileges and the default directory of later commands.",
			Qualifiers: slices.Concat([]cld.Qualifier{
				{Name: "DEFAULT", Kind: cld.File, Positive: true, Help: "Sets the default directory."},
				{
					Name: "PRIVILEGES", Kind: cld.Text, List: true, Positive: true,
					Help: "Enables or disables privileges, among those that you are authorized for.",
				},
			}, cld.Refuse("SYSMAN does not echo its commands.", "VERIFY")),
		},
		Run: s.setProfile,
	}, {
		Syntax: cld.Syntax{
			Name: "SHOW PROFILE", Help: "Shows the privileges and the default directory that commands ask for.",
		},
		Run: s.showProfile,
	}, {
		Syntax: cld.Syntax{
			Name: "SET TIMEOUT", Help: "Limits how long a command may run on another node. At first there is no limit.",
			Params: []cld.Param{{Name: "time", Kind: cld.Delta, Help: "A delta time, or 0 for no limit."}},
		},
		Run: s.setTimeout,
	}, {
		Syntax: cld.Syntax{Name: "SHOW TIMEOUT", Help: "Shows the limit that SET TIMEOUT gave."},
		Run: func(c *interp.Call) error {
			return say(c, status.TIMEVAL.With(strings.TrimSpace(vmstime.FormatDelta(s.timeout))))
		},
	}}
}

// say prints a message among the output, where procedures look for it.
func say(c *interp.Call, message error, lines ...string) error {
	return c.Print(append([]string{message.Error()}, lines...)...)
}

func (s *session) setEnvironment(c *interp.Call) error {
	s.clusterwide, s.nodes = c.Has("CLUSTER"), nil
	for _, given := range c.Values("NODE").Texts() {
		if defined := c.Process().Names().Lookup(given); defined != nil && len(defined.Values) > 0 {
			given = ""
			for _, value := range defined.Values {
				given += value.Text + ","
			}
		}
		isSeparator := func(r rune) bool { return strings.ContainsRune(", :", r) }
		for node := range strings.FieldsFuncSeq(strings.ToUpper(given), isSeparator) {
			if !slices.Contains(s.nodes, node) {
				s.nodes = append(s.nodes, node)
			}
		}
	}
	return s.showEnvironment(c)
}

func (s *session) showEnvironment(c *interp.Call) error {
	const indent = "        "
	user := indent + "Username " + c.Process().Username() + " will be used on nonlocal nodes"
	switch {
	case s.clusterwide:
		return say(c, status.SYSMANENV.With(), indent+"Clusterwide on local cluster", user, "")
	case len(s.nodes) > 0:
		return say(c, status.SYSMANENV.With(), indent+"Individual nodes: "+strings.Join(s.nodes, ","), user, "")
	}
	return say(c, status.SYSMANENV.With(), indent+"Local node only", "")
}

// targets returns the nodes of the environment as it is now.
func (s *session) targets(system *executive.System) (nodes []string) {
	if !s.clusterwide {
		nodes = s.nodes
	} else {
		for _, member := range system.Members() {
			nodes = append(nodes, member.Name)
		}
	}
	if len(nodes) == 0 {
		return []string{system.Node()}
	}
	return nodes
}

func (s *session) setProfile(c *interp.Call) error {
	words := c.Values("PRIVILEGES").Texts()
	changes, err := security.ParseChanges(words...)
	if err != nil {
		return status.IVKEYW.At(strings.Join(words, ","))
	}
	s.directory = cmp.Or(c.Text("DEFAULT"), s.directory)
	// The change is to SYSMAN's own process, so it grants nothing and ends with the image.
	for _, change := range changes {
		if _, err := c.Process().SetPrivileges(change.Enable, change.Privileges, executive.Temporary); err != nil {
			c.Report(status.Of(err).WithSeverity(status.SeverityWarning).With())
		}
	}
	return nil
}

func (s *session) showProfile(c *interp.Call) error {
	node := c.Process().System().Node()
	var privileges []string
	for _, privilege := range c.Process().Privileges().Sorted() {
		privileges = append(privileges, "        "+privilege.String())
	}
	if err := say(c, status.SYSMANDEFDIR.With(node, cmp.Or(s.directory, c.Files().Default()))); err != nil {
		return err
	}
	return say(c, status.DEFPRIV.With(node), privileges...)
}

func (s *session) setTimeout(c *interp.Call) error {
	timeout, ok := vmstime.ParseDelta(c.Param(0))
	if !ok {
		return status.IVDTIME.At(c.Param(0))
	}
	s.timeout = timeout
	return nil
}
