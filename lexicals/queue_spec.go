package lexicals

import (
	"cmp"
	"time"

	"dclsh/executive"
	"dclsh/executive/store"
	"dclsh/executive/vmstime"
)

// spec returns a file specification that the queue has stored, as it is shown.
func (o *queueObject) spec(text store.Text) Value {
	return storedText(store.Text(o.env.Process().Files().System().Shown(string(text))))
}

func outputRate(env Env) Value {
	p := env.Process()
	return textIf(p.Mode() == executive.BatchMode, vmstime.FormatDelta(cmp.Or(p.Settings().OutputRate, time.Minute)))
}
