package accounting

import (
	"time"

	"dclsh/executive/store"
)

// A Class is a set of the things that may be left out of the log.
type Class uint32

// Processes is the class of every [Kind] but [LoginFailure]. The record of a
// process is kept only if both this and its kind's own class are enabled.
const Processes Class = 1 << 31

// Class returns the class that holds this kind alone.
func (k Kind) Class() Class { return 1 << k }

// Disabled returns the classes that are left out. At boot there are none.
func (l *Log) Disabled() Class { return Class(l.disabled.Load()) }

// Disable leaves classes out of the log.
func (l *Log) Disable(classes Class) { l.disabled.Or(uint32(classes)) }

// Enable undoes [Log.Disable].
func (l *Log) Enable(classes Class) { l.disabled.And(^uint32(classes)) }

func (l *Log) keeps(kind Kind) bool {
	needed := kind.Class()
	if kind != LoginFailure {
		needed |= Processes
	}
	return l.Disabled()&needed == 0
}

const (
	periods   store.Table[time.Time] = "accounting_period"
	periodKey store.Key              = "START"
)

// StartPeriod notes when the current accounting period began. It deletes no record.
func (l *Log) StartPeriod(start time.Time) error {
	return l.store.Update(func(tx *store.Tx) error { return periods.Put(tx, periodKey, start) })
}

// PeriodStart returns the time last given to [Log.StartPeriod], or the zero time.
func (l *Log) PeriodStart() (start time.Time, err error) {
	err = l.store.View(func(tx *store.Tx) error {
		start, _, err = periods.Get(tx, periodKey)
		return err
	})
	return start, err
}
