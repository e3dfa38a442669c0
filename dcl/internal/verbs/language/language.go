// Package language declares the commands that belong to DCL itself and do not
// steer a procedure: record I/O, symbols, settings, SPAWN and PIPE.
package language

import (
	"slices"

	"dclsh/dcl/internal/interp"
)

// Verbs returns the declarations.
func Verbs() []interp.Verb {
	return slices.Concat(
		channelVerbs(), recordVerbs(), symbolVerbs(), settingVerbs(),
		sessionVerbs(), spawnVerbs(), pipeVerbs(),
	)
}
