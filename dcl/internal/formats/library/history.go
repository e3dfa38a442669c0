package library

import (
	"fmt"

	"dclsh/executive/vmstime"
)

// Action is what an update did to its modules.
type Action uint8

// The actions.
const (
	Deleted Action = iota + 1
	Inserted
	Replaced
)

// String returns the action as a listing words it.
func (a Action) String() string {
	switch a {
	case Deleted:
		return "deleted"
	case Inserted:
		return "inserted"
	}
	return "replaced"
}

// An Update is a record of the history.
type Update struct {
	Time    vmstime.System
	User    string
	Action  Action
	Modules []string
}

// A record of the history has a mark and a length. Then come the time, the
// count of modules, the action, and the names of the user and of the modules,
// each after its length.
const (
	updatePrefix = 4
	updateFixed  = 11
)

// History returns the updates, oldest first, up to the first that is damaged.
func (l *Library) History() (updates []Update, err error) {
	if l.HistoryCount == 0 {
		return nil, nil
	}
	start := placeAt(l.header[atHistoryStart:])
	c, err := l.chainAt(start.block, dataStart+int(start.offset), 0)
	for err == nil && len(updates) < l.HistoryCount {
		var update Update
		update, err = c.update()
		if err == nil {
			updates = append(updates, update)
		}
	}
	return updates, err
}

func (c *chain) update() (Update, error) {
	record, err := c.take(nil, updatePrefix)
	if err != nil {
		return Update{}, err
	}
	length := int(order.Uint16(record[2:]))
	if order.Uint16(record) != historyMark || length <= updateFixed {
		return Update{}, damaged(c.number, "a record of the history has no start")
	}
	record, err = c.take(record, length)
	if err != nil {
		return Update{}, err
	}
	var names []string
	for rest := record[updateFixed:]; len(rest) > 0; rest = rest[1+int(rest[0]):] {
		if int(rest[0]) >= len(rest) {
			return Update{}, damaged(c.number, "a record of the history is cut short")
		}
		if err := c.library.charge(int(rest[0]) + lineCost); err != nil {
			return Update{}, err
		}
		names = append(names, string(rest[1:][:rest[0]]))
	}
	when := vmstime.System(order.Uint64(record))
	return Update{Time: when, User: names[0], Action: Action(record[updateFixed-1]), Modules: names[1:]}, nil
}

// appendTo adds the record of an update to data. It names as many modules as a record holds.
func (u Update) appendTo(data []byte) []byte {
	names := appendCounted(nil, fmt.Sprintf("%-12s", u.User))
	count := 0
	for _, name := range u.Modules {
		if updateFixed+len(names)+1+len(name) > MaxRecord {
			break
		}
		names = appendCounted(names, name)
		count++
	}
	data = order.AppendUint16(data, historyMark)
	data = order.AppendUint16(data, uint16(updateFixed+len(names)))
	data = order.AppendUint64(data, uint64(u.Time))
	data = order.AppendUint16(data, uint16(count))
	return append(append(data, byte(u.Action)), names...)
}

func appendCounted(data []byte, text string) []byte {
	text = text[:min(len(text), 0xFF)]
	return append(append(data, byte(len(text))), text...)
}
