package operator

import (
	"cmp"
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/operator"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

func replyVerb() interp.Verb {
	classes := func(name, help string) cld.Qualifier {
		return cld.Qualifier{
			Name: name, Kind: cld.OneOf, Keywords: classKeywords(), List: true, Optional: true, Help: help,
		}
	}
	return interp.Verb{Run: reply, Image: "REPLY", Syntax: cld.Syntax{
		Name: "REPLY",
		Help: "Shows a message at terminals of this node, or does the work of an operator.\n\n" +
			"It needs OPER for all but a message to your own terminals. Control codes are taken out of the message.",
		Example: `$ ! On a terminal
$ REPLY/USERNAME=ANN/BELL "The build is done"
$ REPLY/ENABLE=(CENTRAL,TAPES)
$ REPLY/TO=3 "MONDAY is loaded"`,
		Params: []cld.Param{{Name: "message-text", Optional: true, Help: "The message, of up to 511 characters."}},
		Qualifiers: slices.Concat([]cld.Qualifier{
			{Name: "ABORT", Kind: cld.Number, Help: "Refuses the request with this number, which then fails."},
			{Name: "ALL", Positive: true, Help: "Sends to every terminal."},
			{Name: "BELL", Help: "Rings the bell: twice with /URGENT, and three times with /SHUTDOWN."},
			classes("DISABLE", "Stops the messages of these classes, or of all, at your terminal."),
			classes("ENABLE", "Shows the messages of these classes, or of all, at your terminal until you log out. "+
				"The class SECURITY needs the privilege SECURITY."),
			{Name: "LOG", Help: "Starts another version of SYS$MANAGER:OPERATOR.LOG. /NOLOG stops the logging."},
			{Name: "NODE", Kind: cld.Text, List: true, Optional: true, Help: "May name only this node."},
			{Name: "NOTIFY", Help: "Reports which terminals took the message. This is the default."},
			{Name: "PENDING", Kind: cld.Number, Help: "Answers the request with this number, and leaves it waiting."},
			{Name: "SHUTDOWN", Positive: true, Help: "Marks the message as one about a shutdown."},
			{Name: "STATUS", Help: "Shows your terminal's classes, and the requests that wait."},
			{Name: "TERMINAL", Kind: cld.Text, List: true, Positive: true, Help: "Sends to these terminals."},
			{Name: "TO", Kind: cld.Number, Help: "Answers the request with this number, which then succeeds."},
			{Name: "URGENT", Positive: true, Help: "Marks the message as urgent."},
			{
				Name: "USERNAME", Kind: cld.Text, List: true, Optional: true, Positive: true,
				Help: "Sends to the terminals of these users, or of all users.",
			},
		},
			cld.Ignore("No terminal outlasts its login.", "TEMPORARY"),
			cld.Ignore("A message is on its way at once.", "WAIT"),
			cld.Refuse("MOUNT asks no operator for a tape.", "BLANK_TAPE", "INITIALIZE_TAPE"),
		),
		Conflicts: [][]string{{"ALL", "TERMINAL", "USERNAME"}, {"SHUTDOWN", "URGENT"}, {"ABORT", "PENDING", "TO"}},
	}}
}

// A task is what one qualifier of REPLY asks of an operator.
type task struct {
	qualifier string
	run       func(*interp.Call) error
}

func tasks() []task {
	return []task{
		{"ENABLE", enable}, {"DISABLE", disable}, {"LOG", changeLog},
		answering("TO", operator.Completed),
		answering("PENDING", operator.Pending),
		answering("ABORT", operator.Aborted),
		{"STATUS", showStatus},
	}
}

func reply(c *interp.Call) error {
	if err := cmp.Or(checkText(c), checkNodes(c)); err != nil {
		return err
	}
	for _, each := range tasks() {
		asked := c.Has(each.qualifier) || (each.qualifier == "LOG" && c.Given("LOG"))
		if !asked {
			continue
		}
		if err := each.run(c); err != nil {
			return err
		}
	}
	if audiences := audiencesOf(c); len(audiences) > 0 {
		return broadcast(c, audiences)
	}
	if !slices.ContainsFunc(tasks(), func(each task) bool { return c.Given(each.qualifier) }) {
		return status.NOAUDIENCE
	}
	return nil
}

func checkNodes(c *interp.Call) error {
	for _, node := range c.Values("NODE").Texts() {
		if strings.TrimSuffix(node, "::") != c.Process().System().Node() {
			return status.NOTSUPP.With("/NODE", "a message reaches only this node")
		}
	}
	return nil
}

// mayOperate says what is lacking, and lets the procedure go on: start-up and
// login procedures give these qualifiers whoever runs them.
func mayOperate(c *interp.Call, qualifier string) bool {
	allowed := c.Process().Has(security.OPER)
	if !allowed {
		c.Report(status.NOTOPER.With(qualifier, "OPER privilege"))
	}
	return allowed
}

// permitted returns the classes whose messages the process may see.
func permitted(c *interp.Call) operator.Classes {
	if c.Process().Has(security.SECURITY) {
		return operator.All
	}
	return operator.All &^ operator.Security
}

func enable(c *interp.Call) error {
	if !mayOperate(c, "ENABLE") {
		return nil
	}
	wanted := classesOf(c, "ENABLE")
	if wanted != operator.All && wanted&^permitted(c) != 0 {
		c.Report(status.NOTOPER.With("ENABLE=SECURITY", "SECURITY privilege"))
	}
	if err := c.Site().Operator().Enable(c.Process(), wanted&permitted(c)); err != nil || !c.Interactive() {
		return err
	}
	return listRequests(c, wanted&permitted(c))
}

func disable(c *interp.Call) error {
	// Whoever has given up OPER since can still stop the messages.
	if c.Site().Operator().Enabled(c.Process()) == 0 && !c.Process().Has(security.OPER) {
		return nil
	}
	return c.Site().Operator().Disable(c.Process(), classesOf(c, "DISABLE"))
}

func changeLog(c *interp.Call) error {
	switch {
	case !mayOperate(c, "LOG"):
		return nil
	case c.Negated("LOG"):
		return c.Site().Operator().StopLog(c.Process())
	}
	return c.Site().Operator().StartLog(c.Process())
}

func answering(qualifier string, outcome operator.Outcome) task {
	return task{qualifier, func(c *interp.Call) error {
		if !c.Process().Has(security.OPER) {
			return status.NOOPER
		}
		return c.Site().Operator().Answer(c.Process(), permitted(c), c.Int(qualifier, 0), outcome, c.Param(0))
	}}
}

func showStatus(c *interp.Call) error {
	if !c.Process().Has(security.OPER) {
		return status.NOOPER
	}
	const perLine = 8
	lines := []string{"This terminal is no operator's."}
	if names := c.Site().Operator().Enabled(c.Process()).Names(); len(names) > 0 {
		lines = []string{"Operator status for operator _" + c.Process().System().Node() + "$" + c.Terminal().Name()}
		for some := range slices.Chunk(names, perLine) {
			lines = append(lines, strings.Join(some, ", "))
		}
	}
	return cmp.Or(c.Print(lines...), listRequests(c, permitted(c)))
}

func listRequests(c *interp.Call, classes operator.Classes) error {
	for _, request := range c.Site().Operator().Requests(classes) {
		if err := c.Print(append([]string{""}, request.Lines...)...); err != nil {
			return err
		}
	}
	return nil
}
