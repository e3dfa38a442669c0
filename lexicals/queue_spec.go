package lexicals

import "dclsh/executive/store"

// spec returns a file specification that the queue has stored, as it is shown.
func (o *queueObject) spec(text store.Text) Value {
	return storedText(store.Text(o.env.Process().Files().System().Shown(string(text))))
}
