package device

// A Characteristic is something that is on or off at a terminal. SET TERMINAL,
// SHOW TERMINAL and F$GETDVI are all driven by these declarations.
type Characteristic struct {
	// Qualifier turns it on, and Opposite, if there is one, off. One without a
	// qualifier is a level of DEC_CRT, or cannot be changed.
	Qualifier, Opposite string
	// On and Off are how SHOW TERMINAL puts it. An empty Off is "No " and On.
	On, Off string
	// Item is the item of F$GETDVI, if any. One that starts with TT_NO tells the reverse.
	Item string
	// Effect says what it does. It is empty for one that is only kept and reported.
	Effect string

	// field holds one that has an effect, and is true when it differs from how it starts.
	field  func(*TerminalSettings) *bool
	starts func(TerminalFacts) bool // Nil stands for off.
	bit    uint64
}

// Characteristics returns them all, in the order of SHOW TERMINAL.
func Characteristics() []Characteristic {
	type settings = *TerminalSettings
	on := func(TerminalFacts) bool { return true }
	ansi := func(f TerminalFacts) bool { return f.Type != "" && f.Type != "dumb" }
	all := []Characteristic{
		{
			Qualifier: "INTERACTIVE", Opposite: "PASSALL", On: "Interactive",
			starts: func(f TerminalFacts) bool { return f.InputTTY },
		},
		{
			Qualifier: "ECHO", On: "Echo", Item: "TT_NOECHO", starts: on,
			Effect: "Shows what is typed. A line typed unseen stays out of the history.",
			field:  func(s settings) *bool { return &s.NoEcho },
		},
		{Qualifier: "TYPE_AHEAD", On: "Type_ahead", Item: "TT_NOTYPEAHD", starts: on},
		{Qualifier: "ESCAPE", On: "Escape", Item: "TT_ESCAPE"},
		{Qualifier: "HOSTSYNC", On: "Hostsync", Item: "TT_HOSTSYNC"},
		{Qualifier: "TTSYNC", On: "TTsync", Item: "TT_TTSYNC", starts: on},
		{
			Qualifier: "LOWERCASE", Opposite: "UPPERCASE", On: "Lowercase", Off: "Uppercase", Item: "TT_LOWER",
			Effect: "Keeps the case of what is typed.", starts: on,
			field: func(s settings) *bool { return &s.Uppercase },
		},
		{Qualifier: "TAB", On: "Tab", Item: "TT_MECHTAB", starts: on},
		{
			Qualifier: "WRAP", On: "Wrap", Item: "TT_WRAP", starts: on,
			Effect: "Carries a long line on to the next row.",
			field:  func(s settings) *bool { return &s.NoWrap },
		},
		{Qualifier: "SCOPE", Opposite: "HARDCOPY", On: "Scope", Off: "Hardcopy", Item: "TT_SCOPE", starts: on},
		{On: "Remote", Item: "TT_REMOTE"},
		{Qualifier: "EIGHT_BIT", On: "Eightbit", Item: "TT_EIGHTBIT", starts: on},
		{
			Qualifier: "BROADCAST", On: "Broadcast", Item: "TT_NOBRDCST", starts: on,
			Effect: "Shows messages from REPLY and /NOTIFY.",
			field:  func(s settings) *bool { return &s.NoBroadcast },
		},
		{Qualifier: "READSYNC", On: "Readsync", Item: "TT_READSYNC"},
		{Qualifier: "FORM", On: "Form", Item: "TT_MECHFORM"},
		{Qualifier: "HALFDUP", Opposite: "FULLDUP", On: "Halfdup", Off: "Fulldup", Item: "TT_HALFDUP"},
		{Qualifier: "MODEM", On: "Modem", Item: "TT_MODEM"},
		{Qualifier: "LOCAL_ECHO", On: "Local_echo", Item: "TT_LOCALECHO"},
		{Qualifier: "AUTOBAUD", On: "Autobaud", Item: "TT_AUTOBAUD"},
		{Qualifier: "HANGUP", On: "Hangup", Item: "TT_HANGUP"},
		{Qualifier: "BRDCSTMBX", On: "Brdcstmbx", Item: "TT_BRDCSTMBX"},
		{Qualifier: "DMA", On: "DMA", Item: "TT_DMA"},
		{Qualifier: "ALTYPEAHD", On: "Altypeahd", Item: "TT_ALTYPEAHD"},
		{Qualifier: "SET_SPEED", On: "Set_speed", Item: "TT_SETSPEED"},
		{Qualifier: "COMMSYNC", On: "Commsync"},
		{
			Qualifier: "LINE_EDITING", On: "Line Editing", Item: "TT_EDITING", starts: on,
			Effect: "Lets the arrow keys edit and recall lines.",
			field:  func(s settings) *bool { return &s.NoLineEditing },
		},
		{
			Qualifier: "INSERT", Opposite: "OVERSTRIKE", On: "Insert editing", Off: "Overstrike editing",
			Item: "TT_INSERT", starts: on,
			Effect: "Makes room for a character that is typed within a line.",
			field:  func(s settings) *bool { return &s.Overstrike },
		},
		{Qualifier: "FALLBACK", On: "Fallback", Item: "TT_FALLBACK"},
		{Qualifier: "DIALUP", On: "Dialup", Item: "TT_DIALUP"},
		{Qualifier: "SECURE_SERVER", On: "Secure server", Item: "TT_SECURE"},
		{Qualifier: "DISCONNECT", On: "Disconnect", Item: "TT_DISCONNECT"},
		{Qualifier: "PASTHRU", On: "Pasthru", Item: "TT_PASTHRU"},
		{Qualifier: "SYSPASSWORD", On: "Syspassword", Item: "TT_SYSPWD"},
		{Qualifier: "SIXEL_GRAPHICS", On: "SIXEL Graphics", Item: "TT_SIXEL"},
		{Qualifier: "SOFT_CHARACTERS", On: "Soft Characters", Item: "TT_DRCS"},
		{Qualifier: "PRINTER_PORT", On: "Printer Port", Item: "TT_PRINTER"},
		{
			Qualifier: "APPLICATION_KEYPAD", Opposite: "NUMERIC_KEYPAD",
			On: "Application keypad", Off: "Numeric Keypad", Item: "TT_APP_KEYPAD",
			Effect: "Makes the keys of the numeric keypad available to DEFINE/KEY.",
			field:  func(s settings) *bool { return &s.ApplicationKeypad },
		},
		{Qualifier: "ANSI_CRT", On: "ANSI_CRT", Item: "TT_ANSICRT", starts: ansi},
		{Qualifier: "REGIS", On: "Regis", Item: "TT_REGIS"},
		{Qualifier: "BLOCK_MODE", On: "Block_mode", Item: "TT_BLOCK"},
		{Qualifier: "ADVANCED_VIDEO", On: "Advanced_video", Item: "TT_AVO", starts: ansi},
		{Qualifier: "EDIT_MODE", On: "Edit_mode", Item: "TT_EDIT", starts: ansi},
		{Qualifier: "DEC_CRT", On: "DEC_CRT", Item: "TT_DECCRT", starts: ansi},
		{On: "DEC_CRT2", Item: "TT_DECCRT2", starts: ansi},
		{On: "DEC_CRT3", Item: "TT_DECCRT3"},
		{On: "DEC_CRT4", Item: "TT_DECCRT4"},
		{On: "DEC_CRT5", Item: "TT_DECCRT5"},
		{
			Qualifier: "COLOR", On: "Ansi_Color", Item: "TT_ANSI_COLOR",
			starts: func(f TerminalFacts) bool { return f.Color },
		},
	}
	for i := range all {
		all[i].bit = 1 << i
	}
	return all
}

// IsOn reports whether a terminal has the characteristic.
func (c Characteristic) IsOn(facts TerminalFacts, settings TerminalSettings) bool {
	changed := settings.toggled&c.bit != 0
	if c.field != nil {
		changed = *c.field(&settings)
	}
	return c.startsOn(facts) != changed
}

// Set turns the characteristic on or off.
func (c Characteristic) Set(facts TerminalFacts, settings *TerminalSettings, on bool) {
	switch changed := on != c.startsOn(facts); {
	case c.field != nil:
		*c.field(settings) = changed
	case changed:
		settings.toggled |= c.bit
	default:
		settings.toggled &^= c.bit
	}
}

func (c Characteristic) startsOn(facts TerminalFacts) bool { return c.starts != nil && c.starts(facts) }
