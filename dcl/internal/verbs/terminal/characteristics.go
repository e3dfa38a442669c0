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

// quietSuccess is what SET TERMINAL and SHOW TERMINAL leave in $STATUS.
const quietSuccess status.Status = 0x10000001

func characteristicVerbs() []interp.Verb {
	terminalName := []cld.Param{{
		Name: "device-name", Optional: true, Help: "The terminal. It must be your own, such as TT: or SYS$COMMAND.",
	}}
	permanent := cld.Ignore("A terminal lasts only as long as its login.", "PERMANENT")
	return []interp.Verb{
		{Run: setTerminal, Image: "SET", Success: quietSuccess, Syntax: cld.Syntax{
			Name: "SET TERMINAL",
			Help: "Changes how the terminal reads and shows lines, until logout.",
			Example: `$ SET TERMINAL/NOECHO
$ SET TERMINAL/ECHO/WIDTH=132`,
			Params:     terminalName,
			Qualifiers: slices.Concat(workingQualifiers(), permanent, hardwareQualifiers()),
		}},
		{Run: showTerminal, Image: "SHOW", Success: quietSuccess, Syntax: cld.Syntax{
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
		{
			Name: "WIDTH", Kind: cld.Number, Positive: true,
			Help: "The columns that listings fill, from 1 to 511. The window keeps its size.",
		},
		{
			Name: "PAGE", Kind: cld.Number, Default: "0", Positive: true,
			Help: "The rows of a page, up to 255. Zero follows the window.",
		},
		{Name: "INQUIRE", Kind: cld.Text, Optional: true, Help: "Makes the size and the type follow the window again."},
		{
			Name: "KEYS", Kind: cld.OneOf, Positive: true,
			Help: "Says what the control keys do while a line is edited.",
			Keywords: []cld.Keyword{
				{Name: "UNIX", Help: "As in a Unix shell, which is the default."},
				{Name: "OPENVMS", Help: "Ctrl-A toggles overstrike, Ctrl-D goes left, Ctrl-H goes to the start, " +
					"Ctrl-J deletes a word, and Ctrl-R shows the line again."},
			},
		},
	}
	for _, each := range device.Characteristics() {
		if each.Effect == "" {
			continue
		}
		qualifiers = append(qualifiers, cld.Qualifier{Name: each.Qualifier, Help: each.Effect})
		if each.Opposite != "" {
			help := "Is the opposite of /" + each.Qualifier + "."
			qualifiers = append(qualifiers, cld.Qualifier{Name: each.Opposite, Help: help})
		}
	}
	return qualifiers
}

// modelQualifiers returns those that are short for a /DEVICE_TYPE.
func modelQualifiers() []string { return []string{"UNKNOWN", "VT100", "VT200_SERIES", "VT52"} }

func hardwareQualifiers() []cld.Qualifier {
	const onlyKept = "SHOW TERMINAL reports it, but TERM and stty decide how the terminal behaves."
	var valued []cld.Qualifier
	for _, name := range []string{"CRFILL", "DEC_CRT", "DEVICE_TYPE", "LFFILL", "PARITY", "SPEED"} {
		valued = append(valued, cld.Qualifier{Name: name, Kind: cld.Text, Optional: true, List: true, Help: onlyKept})
	}
	kept := modelQualifiers()
	for _, each := range device.Characteristics() {
		if each.Effect == "" {
			kept = append(kept, each.Qualifier, each.Opposite)
		}
	}
	kept = slices.DeleteFunc(kept, func(name string) bool { return name == "" || name == "DEC_CRT" })
	slices.Sort(kept)
	return slices.Concat(
		valued, cld.Ignore(onlyKept, kept...),
		cld.Ignore("The host's terminal driver has charge of this, and stty changes it.", "BACKSPACE", "FRAME"),
		cld.Ignore("There is no serial line or modem to control.", "DISMISS", "MANUAL", "PROTOCOL", "SWITCH"),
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
		name := cmp.Or(c.Param(0), "SYS$COMMAND")
		return status.NOTSET.WithSeverity(status.SeverityWarning).With(name).Because(err)
	}
	if width := c.Int("WIDTH", 1); width < 1 || width > maxWidth {
		return invalid(width, "WIDTH")
	}
	if page := c.Int("PAGE", 0); page < 0 || page > maxPage {
		return invalid(page, "PAGE")
	}
	facts := terminal.Facts()
	terminal.Configure(func(settings *device.TerminalSettings) {
		if c.Has("INQUIRE") {
			settings.Width, settings.Page, settings.DeviceType = 0, 0, ""
		}
		settings.Width, settings.Page = c.Int("WIDTH", settings.Width), c.Int("PAGE", settings.Page)
		if c.Has("KEYS") {
			settings.OpenVMSKeys = c.Values("KEYS").Has("OPENVMS")
		}
		keepHardware(c, settings)
		for _, each := range device.Characteristics() {
			each.Set(facts, settings, wanted(c, each, each.IsOn(facts, *settings)))
		}
	})
	return nil
}

// wanted returns what the command makes of a characteristic.
func wanted(c *interp.Call, each device.Characteristic, current bool) bool {
	if level, isLevel := strings.CutPrefix(each.On, "DEC_CRT"); isLevel && level != "" {
		// A level implies those below it, and goes when one of them does.
		levels := append(c.Values("DEC_CRT").Texts(), "1")
		return !c.Negated("DEC_CRT") && (current || slices.Max(levels) >= level)
	}
	return !c.Flag(each.Opposite, !c.Flag(each.Qualifier, current))
}

// keepHardware notes the values that describe a serial terminal.
func keepHardware(c *interp.Call, settings *device.TerminalSettings) {
	for _, model := range modelQualifiers() {
		if c.Has(model) {
			settings.DeviceType = model
		}
	}
	if models := c.Values("DEVICE_TYPE").Texts(); len(models) > 0 {
		settings.DeviceType = models[0]
	}
	if speeds := c.Values("SPEED").Texts(); len(speeds) > 0 {
		settings.InputSpeed, _ = strconv.Atoi(speeds[0])
		settings.OutputSpeed, _ = strconv.Atoi(speeds[len(speeds)-1])
	}
	if c.Negated("PARITY") {
		settings.Parity = ""
	} else if c.Has("PARITY") {
		settings.Parity = cmp.Or(c.Text("PARITY"), "EVEN")
	}
	for name, fill := range map[string]*int{"CRFILL": &settings.ReturnFill, "LFFILL": &settings.LinefeedFill} {
		if c.Given(name) {
			*fill, _ = strconv.Atoi(c.Text(name))
		}
	}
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
		fmt.Sprintf("Terminal: %-12s Device_Type: %-13s Owner: %s",
			"_"+terminal.Name(), cmp.Or(settings.DeviceType, kind), p.Master().Name()),
		fmt.Sprintf("%46sUsername: %s", "", p.Username()),
		"",
		fmt.Sprintf(indent+"Input:  %6d     LFfill: %2d      Width: %3d      Parity: %s",
			settings.InputSpeed, settings.LinefeedFill, facts.Width, cmp.Or(settings.Parity, "None")),
		fmt.Sprintf(indent+"Output: %6d     CRfill: %2d      Page:  %3d      Keys:   %s",
			settings.OutputSpeed, settings.ReturnFill, facts.Height, choose(settings.OpenVMSKeys, "OpenVMS", "Unix")),
		"",
		"Terminal Characteristics:",
	}
	var states []string
	for _, each := range device.Characteristics() {
		states = append(states, choose(each.IsOn(facts, settings), each.On, cmp.Or(each.Off, "No "+each.On)))
	}
	for row := range slices.Chunk(states, 4) {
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
