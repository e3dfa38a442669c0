package lexicals

import (
	"strings"

	"dclsh/executive"
	"dclsh/executive/device"
)

// deviceType returns the code of $DCDEF for a device, or 0 for an unknown model.
func (d *deviceSubject) deviceType() Value {
	switch {
	case d.Name == executive.NullDevice:
		return Int(3)
	case d.Mailbox.Name != "":
		return Int(1)
	}
	models := map[string]int32{
		"LA36": 32, "LA120": 33, "VT52": 64, "VT100": 96, "VT101": 97, "VT102": 98, "VT200_SERIES": 110,
		"VT300_SERIES": 112, "VT400_SERIES": 113, "VT500_SERIES": 114,
	}
	model := d.Settings.DeviceType
	if model == "" && d.isTerminal() && d.Screen.Type != "" && d.Screen.Type != "dumb" {
		model = "VT100" // Any terminal of today can do what one did.
	}
	return Int(models[strings.ToUpper(model)])
}

// accessPort says where the caller's job came from, if that was through sshd and
// terminal is the job's own.
func accessPort(p *executive.Process, terminal string) Value {
	connection, _ := p.Environment().Lookup("SSH_CONNECTION")
	fields, own := strings.Fields(connection), p.Terminal()
	if len(fields) < 2 || own == nil || own.Name() != terminal {
		return Str("")
	}
	return Str("Host: " + fields[0] + " Port: " + fields[1])
}

// terminalFacts returns the items of F$GETDVI that SET TERMINAL turns on and off.
func terminalFacts() (facts []fact[unit]) {
	for _, each := range device.Characteristics() {
		if each.Item == "" {
			continue
		}
		wanted, state := true, each.On
		if strings.HasPrefix(each.Item, "TT_NO") {
			wanted, state = false, "No "+each.On
		}
		facts = append(facts, fact[unit]{each.Item, "TRUE if SHOW TERMINAL says " + state + ".", func(d unit) Value {
			return Bool(d.isTerminal() && each.IsOn(d.Screen, d.Settings) == wanted)
		}})
	}
	return facts
}
