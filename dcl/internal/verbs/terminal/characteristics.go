package terminal

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

const maxWidth, maxPage = 511, 255

// A characteristic is a setting that is on or off.
type characteristic struct {
	field func(*device.TerminalSettings) *bool
	// qualifier sets the field, or clears it if inverted. opposite, if there is
	// one, does the reverse.
	qualifier, opposite string
	inverted            bool
	help                string
	// on and off are how SHOW TERMINAL puts the qualifier and its negation.
	on, off string
}

func characteristics() []characteristic {
	type settings = *device.TerminalSettings
	return []characteristic{
		{field: func(s settings) *bool { return &s.NoEcho }, qualifier: "ECHO", inverted: true,
			on: "Echo", off: "No Echo", help: "Shows what is typed. A line typed unseen stays out of the history."},
		{field: func(s settings) *bool { return &s.Uppercase }, qualifier: "LOWERCASE", opposite: "UPPERCASE", inverted: true,
			on: "Lowercase", off: "Uppercase", help: "Keeps the case of what is typed."},
		{field: func(s settings) *bool { return &s.NoWrap }, qualifier: "WRAP", inverted: true,
			on: "Wrap", off: "No Wrap", help: "Carries a long line on to the next row."},
		{field: func(s settings) *bool { return &s.NoBroadcast }, qualifier: "BROADCAST", inverted: true,
			on: "Broadcast", off: "No Broadcast", help: "Shows messages from REPLY and /NOTIFY."},
		{field: func(s settings) *bool { return &s.NoLineEditing }, qualifier: "LINE_EDITING", inverted: true,
			on: "Line Editing", off: "No Line Editing", help: "Lets the arrow keys edit and recall lines."},
		{field: func(s settings) *bool { return &s.Overstrike }, qualifier: "INSERT", opposite: "OVERSTRIKE", inverted: true,
			on: "Insert editing", off: "Overstrike editing", help: "Makes room for a character that is typed within a line."},
		{field: func(s settings) *bool { return &s.ApplicationKeypad }, qualifier: "APPLICATION_KEYPAD", opposite: "NUMERIC_KEYPAD",
			on: "Application keypad", off: "Numeric Keypad", help: "Makes the keys of the numeric keypad available to DEFINE/KEY."},
	}
}

func characteristicVerbs() []interp.Verb {
	terminalName := []cld.Param{{Name: "device-name", Optional: true, Help: "The terminal. It must be your own, such as TT: or SYS$COMMAND."}}
	permanent := cld.Ignore("A terminal lasts only as long as its login.", "PERMANENT")
	return []interp.Verb{
		{Run: setTerminal, Image: "SET", Syntax: cld.Syntax{
			Name: "SET TERMINAL",
			Help: "Changes how the terminal reads and shows lines, until logout.",
			Example: `$ SET TERMINAL/NOECHO
$ SET TERMINAL/ECHO/WIDTH=132`,
			Params:     terminalName,
			Qualifiers: slices.Concat(workingQualifiers(), permanent, hardwareQualifiers()),
		}},
		{Run: showTerminal, Image: "SHOW", Syntax: cld.Syntax{
			Name: "SHOW TERMINAL", Data: cld.IgnoresData,
			Help: "Shows the terminal's name, size and characteristics.",
			Example: `$ ! On a terminal
$ SHOW TERMINAL`,
			Params:     terminalName,
			Qualifiers: append(permanent, interp.OutputQualifier()),
		}, Listing: "SHOW.LIS"},
	}
}

func workingQualifiers() []cld.Qualifier {
	qualifiers := []cld.Qualifier{
		{Name: "WIDTH", Kind: cld.Number, Positive: true, Help: "The columns that listings fill, from 1 to 511. The window keeps its size."},
		{Name: "PAGE", Kind: cld.Number, Default: "0", Positive: true, Help: "The rows of a page, up to 255. Zero follows the window."},
		{Name: "INQUIRE", Kind: cld.Text, Optional: true, Help: "Makes the width and the page follow the window again."},
	}
	for _, each := range characteristics() {
		qualifiers = append(qualifiers, cld.Qualifier{Name: each.qualifier, Help: each.help})
		if each.opposite != "" {
			qualifiers = append(qualifiers, cld.Qualifier{Name: each.opposite, Help: "Is the opposite of /" + each.qualifier + "."})
		}
	}
	return qualifiers
}

func hardwareQualifiers() []cld.Qualifier {
	return slices.Concat(
		cld.Ignore("The TERM variable says what the terminal is and can do.",
			"ADVANCED_VIDEO", "ANSI_CRT", "BLOCK_MODE", "COLOR", "DEC_CRT", "DEVICE_TYPE", "EDIT_MODE", "EIGHT_BIT", "FALLBACK",
			"FORM", "HARDCOPY", "PRINTER_PORT", "REGIS", "SCOPE", "SIXEL_GRAPHICS", "SOFT_CHARACTERS", "TAB", "UNKNOWN",
			"VT100", "VT200_SERIES", "VT52"),
		cld.Ignore("The host's terminal driver has charge of this, and stty changes it.",
			"ALTYPEAHD", "BACKSPACE", "CRFILL", "ESCAPE", "FRAME", "FULLDUP", "HALFDUP", "HOSTSYNC", "INTERACTIVE", "LFFILL",
			"LOCAL_ECHO", "PARITY", "PASSALL", "PASTHRU", "READSYNC", "SET_SPEED", "SPEED", "TTSYNC", "TYPE_AHEAD"),
		cld.Ignore("There is no serial line or modem to control.",
			"AUTOBAUD", "BRDCSTMBX", "COMMSYNC", "DIALUP", "DISCONNECT", "DISMISS", "DMA", "HANGUP", "MANUAL", "MODEM",
			"PROTOCOL", "SECURE_SERVER", "SWITCH", "SYSPASSWORD"),
	)
}

// namedTerminal returns the job's terminal if the parameter, if any, leads to it.
func namedTerminal(c *interp.Call) (device.Terminal, error) {
	terminal, err := ownTerminal(c)
	name := strings.Trim(c.Param(0), "_:")
	if err != nil || name == "" || c.Files().Stream(name) != nil {
		return terminal, err
	}
	parsed, _ := c.Files().Parse(rms.Name{Spec: name + ":"}, rms.ParseOptions{})
	if found := strings.Trim(parsed.Device, "_:"); found == "TT" || found+":" == terminal.Name() {
		return terminal, nil
	}
	return nil, status.NOSUCHDEV
}

func setTerminal(c *interp.Call) error {
	terminal, err := namedTerminal(c)
	if err != nil {
		// Only a warning, as login procedures often run this in batch jobs too.
		return status.NOTSET.WithSeverity(status.SeverityWarning).With(cmp.Or(c.Param(0), "SYS$COMMAND")).Because(err)
	}
	if width := c.Int("WIDTH", 1); width < 1 || width > maxWidth {
		return invalid(width, "WIDTH")
	}
	if page := c.Int("PAGE", 0); page < 0 || page > maxPage {
		return invalid(page, "PAGE")
	}
	terminal.Configure(func(settings *device.TerminalSettings) {
		if c.Has("INQUIRE") {
			settings.Width, settings.Page = 0, 0
		}
		settings.Width, settings.Page = c.Int("WIDTH", settings.Width), c.Int("PAGE", settings.Page)
		for _, each := range characteristics() {
			field := each.field(settings)
			on := c.Flag(each.qualifier, *field != each.inverted)
			*field = !c.Flag(each.opposite, !on) != each.inverted
		}
	})
	return nil
}

func invalid(value int, qualifier string) error {
	return status.INVQUAVAL.In(status.FacilitySET).With(strconv.Itoa(value), qualifier)
}

func showTerminal(c *interp.Call) error {
	terminal, err := namedTerminal(c)
	if err != nil {
		return status.Of(err).WithSeverity(status.SeverityWarning)
	}
	facts, settings, p := terminal.Facts(), terminal.Settings(), c.Process()
	kind := "Unknown"
	if facts.InputTTY && facts.Type != "" {
		kind = strings.ToUpper(facts.Type)
	}
	const indent = "   "
	lines := []string{
		fmt.Sprintf("Terminal: %-12s Device_Type: %-13s Owner: %s", "_"+terminal.Name(), kind, p.Master().Name()),
		fmt.Sprintf("%46sUsername: %s", "", p.Username()),
		"",
		fmt.Sprintf(indent+"Width: %3d      Page: %3d", facts.Width, facts.Height),
		"",
		"Terminal Characteristics:",
	}
	states := []string{choose(facts.InputTTY, "Interactive", "No Interactive")}
	for _, each := range characteristics() {
		states = append(states, choose(*each.field(&settings) != each.inverted, each.on, each.off))
	}
	for row := range slices.Chunk(append(states, choose(facts.Color, "Color", "No Color")), 4) {
		line := indent
		for _, state := range row {
			line += fmt.Sprintf("%-19s", state)
		}
		lines = append(lines, strings.TrimRight(line, " "))
	}
	return c.Print(lines...)
}

func choose(on bool, yes, no string) string {
	if on {
		return yes
	}
	return no
}
