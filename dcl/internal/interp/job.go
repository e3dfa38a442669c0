package interp

import (
	"dclsh/executive/device"
	"dclsh/executive/rms"
)

// jobCommands is SYS$COMMAND in a batch job: the data lines of its procedure.
// Unlike a READ of SYS$INPUT, a question there never takes a command for its answer.
type jobCommands struct{ device.Stream }

// JobFile runs one of a batch job's own procedures, which are at depth 0.
func (in *Interp) JobFile(spec string, parameters []string) {
	p, name, err := in.load(spec)
	if err == nil {
		l := newLevel(in, p, name)
		l.depth--
		former := in.files.Bind(rms.Command, jobCommands{&l.data})
		defer in.files.Bind(rms.Command, former)
		err = in.runLoaded(l, parameters, "")
	}
	in.settleOutermost(err)
}
