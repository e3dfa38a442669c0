package mail

import (
	"errors"
	netmail "net/mail"
	"slices"
	"strings"

	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/uaf"
)

// An address is where mail can go: to a name of this system, or else to the Internet.
type address struct {
	user     string
	internet string
	// direct is set by a leading underscore, which passes over the user's forwarding.
	direct bool
}

func (a address) checkPrivilege(p *executive.Process) error {
	if a.internet != "" && !p.Has(security.NETMBX) {
		return status.SENDERR.With(a.internet).Because(status.NEEDNET)
	}
	return nil
}

// isName reports whether text could be the name of a user, a node or a folder.
func isName(text string) bool {
	const longest, allowed = 39, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_$-"
	return text != "" && len(text) <= longest && strings.Trim(text, allowed) == ""
}

// splitList cuts a list at the commas outside quotes.
func splitList(list string) (items []string) {
	quoted := false
	separates := func(r rune) bool {
		quoted = quoted != (r == '"')
		return r == ',' && !quoted
	}
	start := 0
	for i, r := range list {
		if separates(r) {
			items, start = append(items, list[start:i]), i+1
		}
	}
	items = append(items, list[start:])
	for i := range items {
		items[i] = strings.Trim(items[i], " \t")
	}
	return slices.DeleteFunc(items, func(item string) bool { return item == "" })
}

// withoutComment cuts a line of a distribution list at an exclamation mark outside quotes.
func withoutComment(line string) string {
	quoted := false
	for i, r := range line {
		quoted = quoted != (r == '"')
		if r == '!' && !quoted {
			return line[:i]
		}
	}
	return line
}

// parseAddress reads USER, NODE::USER, name@host, or an Internet address behind
// the name of a transport, as in SMTP%"name@host".
func parseAddress(text, ownNode string) (address, error) {
	invalid := status.USERSPEC.With(printable(text))
	rest, direct := strings.CutPrefix(text, "_")
	node := ""
	for {
		hop, after, routed := strings.Cut(rest, "::")
		if !routed || !isName(hop) {
			break
		}
		node, rest = hop, after
	}
	transport, target, hasTransport := strings.Cut(rest, "%")
	switch isOurs := node == "" || node == "0" || strings.EqualFold(node, ownNode); {
	case hasTransport && isName(transport):
		rest = target
	case strings.Contains(rest, "@") && node == "":
		rest = text // An underscore is part of such an address.
	case strings.Contains(rest, "@"):
	case !isName(rest):
		return address{}, invalid
	case isOurs:
		return address{user: strings.ToUpper(rest), direct: direct}, nil
	default:
		rest = strings.ToLower(rest + "@" + node)
	}
	internet, ok := parseInternet(rest)
	if !ok {
		return address{}, invalid
	}
	return address{internet: internet}, nil
}

// parseInternet returns the bare form of an Internet address. It refuses what
// some sendmail would take for a program, a file or a second address.
func parseInternet(text string) (bare string, ok bool) {
	const longest = 254
	bare = text
	// Distribution lists often double the quotes, as a DCL string would.
	for len(bare) > 2 && strings.HasPrefix(bare, `"`) && strings.HasSuffix(bare, `"`) {
		bare = bare[1 : len(bare)-1]
	}
	// A name with no host is one of the host's own users.
	if !isName(bare) {
		parsed, err := netmail.ParseAddress(bare)
		if err != nil {
			return "", false
		}
		bare = parsed.Address
	}
	plain := bare == device.Printable(bare) && !strings.ContainsAny(bare, " \"\\,;:<>()|/`")
	return bare, plain && len(bare) <= longest && strings.Count(bare, "@") <= 1
}

// An expansion turns what a sender wrote into addresses, by way of the sender's
// own logical names and distribution lists.
type expansion struct {
	p         *executive.Process
	addresses []address
	failures  []error
	// open holds the names and lists that are being expanded, and steps counts all that were met.
	open  []string
	steps int
}

// add returns an error only if nothing more can be done.
func (e *expansion) add(list string) error {
	const maxDepth = 16
	for _, text := range splitList(list) {
		e.steps++
		if e.steps > maxRecipients {
			return status.LIMIT.With("the number of recipients", maxRecipients)
		}
		if len(e.open) > maxDepth {
			return status.LIMIT.With("the depth of distribution lists", maxDepth)
		}
		if err := e.addOne(text); err != nil {
			return err
		}
	}
	return nil
}

func (e *expansion) addOne(text string) error {
	if spec, isList := strings.CutPrefix(text, "@"); isList {
		return e.addFile(rms.Name{Spec: strings.TrimSpace(spec), Default: ".DIS"})
	}
	// Within its own translation a name is a user's.
	key := strings.ToUpper(text)
	if name := e.p.Names().Lookup(key); name != nil && len(name.Values) > 0 && !slices.Contains(e.open, key) {
		defer e.enter(key)()
		for _, value := range name.Values {
			if err := e.add(value.Text); err != nil {
				return err
			}
		}
		return nil
	}
	target, err := parseAddress(text, e.p.System().Node())
	if err == nil {
		err = target.checkPrivilege(e.p)
	}
	if err != nil {
		e.failures = append(e.failures, err)
	} else if !slices.Contains(e.addresses, target) {
		e.addresses = append(e.addresses, target)
	}
	return nil
}

func (e *expansion) enter(key string) (leave func()) {
	e.open = append(e.open, key)
	return func() { e.open = e.open[:len(e.open)-1] }
}

func (e *expansion) addFile(name rms.Name) error {
	ctx, files := e.p.Context(), e.p.Files()
	fail := func(cause error) {
		failure := status.OPENIN.In(status.FacilityMAIL).With(printable(files.Expand(name))).Because(cause)
		e.failures = append(e.failures, failure)
	}
	file, err := files.Open(ctx, name, rms.Options{Share: rms.ShareWrite})
	if err != nil {
		fail(err)
		return nil
	}
	defer file.Close(ctx)
	if slices.Contains(e.open, file.Name()) {
		return nil
	}
	defer e.enter(file.Name())()
	for {
		line, err := file.Get(ctx)
		if errors.Is(err, status.EOF) {
			return nil
		} else if err != nil {
			fail(err)
			return nil
		}
		line = withoutComment(line)
		if err := checkLength("a line of a distribution list", line); err != nil {
			return err
		}
		if err := device.Checkpoint(ctx); err != nil {
			return err
		}
		if err := e.add(line); err != nil {
			return err
		}
	}
}

// A routing follows forwarding to the places where a message ends up.
type routing struct {
	service  *Service
	node     string
	accounts []string
	internet []string
	failures []error
	// forwarding is true for a name whose list is being followed, and false once that is done.
	forwarding map[string]bool
}

// add follows each name's forwarding once. Mail that comes back to a name
// stays there, so there is no loop, and a list that names its owner keeps a copy.
func (r *routing) add(target address) {
	if target.internet != "" {
		r.internet = appendOnce(r.internet, target.internet)
		return
	}
	following, seen := r.forwarding[target.user]
	if following || target.direct {
		r.addAccount(target.user)
		return
	}
	if seen {
		return
	}
	profile, err := r.service.Profile(target.user)
	r.forwarding[target.user] = true
	defer func() { r.forwarding[target.user] = false }()
	list := splitList(string(profile.Forward))
	switch {
	case err != nil:
		r.failures = append(r.failures, status.SENDERR.With(target.user).Because(err))
	case len(list) == 0:
		r.addAccount(target.user)
	}
	for _, text := range list {
		if next, err := parseAddress(text, r.node); err != nil {
			r.failures = append(r.failures, err)
		} else {
			r.add(next)
		}
	}
}

func (r *routing) addAccount(name string) {
	switch account, found := r.service.accounts.Lookup(name); {
	case !found || account.Name == uaf.DefaultName:
		r.failures = append(r.failures, status.NOSUCHUSR.With(name))
	case account.Flags.Has(uaf.NoMail):
		r.failures = append(r.failures, status.USERDSABL.With(name))
	default:
		r.accounts = appendOnce(r.accounts, account.Name)
	}
}

func appendOnce(list []string, item string) []string {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}
