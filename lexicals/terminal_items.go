package lexicals

import (
	"strings"

	"dclsh/executive/device"
)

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
