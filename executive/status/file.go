package status

import (
	"cmp"
	"maps"
	"slices"
)

// A File is the messages of a message file, such as SET MESSAGE loads. They are
// searched before the system's. A File never changes, and a nil one is empty.
type File struct {
	facilities map[Facility]string
	messages   map[Status]Message
}

// NewFile returns a file of messages. Of two with the same value, the first counts.
func NewFile(messages []Message) *File {
	f := &File{facilities: map[Facility]string{}, messages: map[Status]Message{}}
	for _, m := range slices.Backward(messages) {
		f.facilities[m.Status.Facility()] = m.Facility
		f.messages[m.Status.identity()] = m
	}
	return f
}

// Message is [Status.Message] with the file's messages first.
func (f *File) Message(s Status) Message {
	if f == nil {
		return s.Message()
	}
	message, own := f.messages[s.identity()]
	if !own {
		message = s.Message()
		message.Facility = cmp.Or(f.facilities[s.Facility()], message.Facility)
	}
	message.Status = s
	return message
}

// Messages returns the file's own messages, in order of value.
func (f *File) Messages() []Message {
	if f == nil {
		return nil
	}
	return slices.SortedFunc(maps.Values(f.messages), func(a, b Message) int { return cmp.Compare(a.Status, b.Status) })
}
