package accounts

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"dclsh/executive"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/uaf"
	"dclsh/executive/vmstime"
)

const none = "(none)"

// A lister lays out records as SHOW and LIST print them.
type lister struct {
	file  *uaf.File
	files *rms.System
	now   time.Time // Its location is the reader's time zone.
}

func (l lister) brief(accounts []uaf.Account) []string {
	lines := []string{"       Owner         Username           UIC       Account  Privs Pri Directory", ""}
	for _, a := range accounts {
		group, member, _ := strings.Cut(a.UIC.String(), ",")
		lines = append(lines, fmt.Sprintf("%-20.20s %-12s %7s,%-7s %-8s %-6s %2d %s", a.Owner, a.Name, group, member,
			a.Account, privilegeClass(a.AuthorizedPrivileges|a.DefaultPrivileges), a.Priority, l.standing(a)))
	}
	return lines
}

// standing is the login directory, unless the account cannot log in.
func (l lister) standing(a uaf.Account) string {
	switch {
	case a.Flags.Has(uaf.Disabled):
		return "Disuser"
	case a.Expired(l.now):
		return "Expired"
	}
	return l.directory(a)
}

// directory shows no device where the record names none.
func (l lister) directory(a uaf.Account) string {
	if a.Device == "" && strings.HasPrefix(string(a.Directory), "[") {
		return string(a.Directory)
	}
	return l.files.Shown(a.Default())
}

// privilegeClass names the worst that a holder of the privileges can do.
func privilegeClass(held security.Privileges) string {
	for _, class := range []struct {
		name    string
		members security.Privileges
	}{
		{"None", 0},
		{"Normal", security.Of(security.NETMBX, security.TMPMBX)},
		{"Group", security.Of(security.GROUP, security.GRPPRV)},
		{"Devour", security.Of(security.ACNT, security.ALLSPOOL, security.BUGCHK, security.EXQUOTA, security.GRPNAM,
			security.PRMCEB, security.PRMGBL, security.PRMMBX, security.SHMEM)},
		{"System", security.Of(security.ALTPRI, security.AUDIT, security.OPER, security.PSWAPM, security.SECURITY,
			security.SYSLCK, security.WORLD)},
		{"Object", security.Of(security.DIAGNOSE, security.IMPORT, security.MOUNT, security.READALL, security.SYSGBL,
			security.VOLPRO)},
	} {
		if held &^= class.members; held == 0 {
			return class.name
		}
	}
	return "All"
}

func (l lister) full(accounts []uaf.Account) (lines []string) {
	for _, a := range accounts {
		lines = append(lines, slices.Concat(
			l.identityLines(a), scheduleLines(a.Schedule), l.loginLines(a), limitLines(a),
			privilegeLines("Authorized", a.AuthorizedPrivileges), privilegeLines("Default", a.DefaultPrivileges),
			l.rights(a),
		)...)
	}
	return lines
}

func (l lister) identityLines(a uaf.Account) []string {
	return []string{
		"",
		fmt.Sprintf("Username: %-32s Owner:  %s", a.Name, a.Owner),
		fmt.Sprintf("Account:  %-32s UIC:    %s (%s)", a.Account, a.UIC, l.file.FormatUIC(a.UIC)),
		fmt.Sprintf("CLI:      %-32s Tables: %s", cmp.Or(a.CLI, "DCL"), cmp.Or(a.CLITables, "DCLTABLES")),
		"Default:  " + l.directory(a),
		"LGICMD:   " + l.files.Shown(string(a.LoginProcedure)),
		"Flags: " + flagNames(a.Flags),
	}
}

func (l lister) loginLines(a uaf.Account) []string {
	history, changed := l.file.History(a.Name), l.minute(a.Password.Changed)
	awaitsPassword := a.Password.Changed.IsZero() && !a.HostUser && !a.Password.Waived
	if a.Password.PreExpired || awaitsPassword {
		changed = "(pre-expired)"
	}
	return []string{
		fmt.Sprintf("Expiration: %17s    Pwdminimum: %2d   Login Fails: %5d",
			l.minute(a.Expiration), a.Password.MinimumLength, history.Failures),
		fmt.Sprintf("Pwdlifetime:%17s    Pwdchange:  %17s ", span(a.Password.Lifetime, ":00.00"), changed),
		fmt.Sprintf("Last Login: %17s (interactive), %17s (non-interactive)",
			l.minute(history.LastInteractive), l.minute(history.LastNonInteractive)),
	}
}

func (l lister) minute(t time.Time) string {
	if t.IsZero() {
		return none
	}
	return vmstime.FormatMinutes(t.In(l.now.Location()))
}

// span returns a delta time without as much of its end as dropped is long.
func span(d time.Duration, dropped string) string {
	if d == 0 {
		return none
	}
	text := vmstime.FormatDelta(d)
	return text[:len(text)-len(dropped)]
}

func limitLines(a uaf.Account) []string {
	q := a.Quotas
	return []string{
		fmt.Sprintf("Maxjobs:%10d  Fillm:%10d  Bytlm:%13d", a.MaxJobs, q["FILLM"], q["BYTLM"]),
		fmt.Sprintf("Maxacctjobs:%6d  Shrfillm:%7d  Pbytlm:%12d", a.MaxAccountJobs, q["SHRFILLM"], q["PBYTLM"]),
		fmt.Sprintf("Maxdetach:%8d  BIOlm:%10d  JTquota:%11d", a.MaxDetached, q["BIOLM"], q["JTQUOTA"]),
		fmt.Sprintf("Prclm:%12d  DIOlm:%10d  WSdef:%13d", q["PRCLM"], q["DIOLM"], q["WSDEFAULT"]),
		fmt.Sprintf("Prio:%13d  ASTlm:%10d  WSquo:%13d", a.Priority, q["ASTLM"], q["WSQUOTA"]),
		fmt.Sprintf("Queprio:%10d  TQElm:%10d  WSextent:%10d", q["QUEPRIO"], q["TQELM"], q["WSEXTENT"]),
		fmt.Sprintf("CPU:%14s  Enqlm:%10d  Pgflquo:%11d", span(time.Duration(q["CPULM"])*executive.CPUTick, ".00"), q["ENQLM"], q["PGFLQUOTA"]),
	}
}

func privilegeLines(which string, held security.Privileges) []string {
	lines := []string{which + " Privileges: "}
	for row := range slices.Chunk(held.Sorted(), 6) {
		line := "  "
		for _, privilege := range row {
			line += fmt.Sprintf("%-13s", privilege)
		}
		lines = append(lines, strings.TrimRight(line, " "))
	}
	return lines
}

func (l lister) rights(a uaf.Account) (lines []string) {
	if len(a.Rights) > 0 {
		lines = append(lines, "Identifier                         Value           Attributes")
	}
	for _, id := range a.Rights {
		lines = append(lines, identifierLine(l.file.Name(id), id, l.file.HeldAttributes(a, id)))
	}
	return lines
}

func identifierLine(name string, id uaf.ID, attributes uaf.Attributes) string {
	return fmt.Sprintf("  %-32s %-15s %s", name, id, attributeList(attributes))
}

func (l lister) identifiers(chosen []uaf.Identifier, withHolders bool) []string {
	lines := []string{"  Name                             Value           Attributes"}
	for _, identifier := range chosen {
		lines = append(lines, identifierLine(identifier.Name, identifier.Value, l.file.Attributes(identifier.Value)))
		if !withHolders {
			continue
		}
		for i, holder := range l.holders(identifier.Value) {
			if i == 0 {
				lines = append(lines, "    Holder                           Attributes")
			}
			held := l.file.HeldAttributes(holder, identifier.Value)
			lines = append(lines, fmt.Sprintf("    %-33s%s", holder.Name, attributeList(held)))
		}
	}
	return lines
}

// holders returns an identifier's holders, in the order in which they were granted it.
func (l lister) holders(id uaf.ID) []uaf.Account {
	holders := l.file.Holders(id)
	slices.SortStableFunc(holders, func(a, b uaf.Account) int { return a.Grants[id].Order - b.Grants[id].Order })
	return holders
}

func byUIC(a, b uaf.Account) int { return cmp.Compare(a.UIC, b.UIC) }
