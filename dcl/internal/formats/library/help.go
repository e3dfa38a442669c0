package library

import (
	"slices"
	"strconv"
	"strings"
)

// lineCost is about how much memory a line takes, apart from its bytes.
const lineCost = 48

// LineCost returns about how much memory it takes to keep a line.
func LineCost(line string) int { return len(line) + lineCost }

// MaxLevel is the deepest level of help.
const MaxLevel = 9

// KeyLine reads a line of help that starts a topic, such as "2 Examples". The
// level is 0 for any other line. The key of a module is only its first word.
func KeyLine(line string) (level int, key string) {
	rest := strings.TrimLeft(line, "0123456789")
	key = strings.Trim(rest, " \t")
	if key == "" || (rest[0] != ' ' && rest[0] != '\t') {
		return 0, ""
	}
	level, err := strconv.Atoi(line[:len(line)-len(rest)])
	if err != nil || level == 0 {
		return 0, ""
	}
	if end := strings.IndexAny(key, " \t"); level == 1 && end >= 0 {
		key = key[:end]
	}
	return level, key
}

// A Topic is a key of a help module, with the text and the keys below it.
type Topic struct {
	Name      string
	Text      []string
	Subtopics []*Topic
}

// Topic reads a module of help. It calls charge before it keeps more in memory.
// After an error the topic holds what came before it.
func (m Module) Topic(charge func(bytes int) error) (*Topic, error) {
	const topicCost = 96
	top := &Topic{Name: m.Name}
	path, started := []*Topic{top}, false
	for record, err := range m.Lines {
		if err != nil {
			return top, err
		}
		line := string(record)
		level, key := KeyLine(line)
		if err := charge(LineCost(line) + topicCost*min(level, 1)); err != nil {
			return top, err
		}
		switch last := path[len(path)-1]; {
		case level == 1 && !started:
		case level >= 2 && level <= min(len(path)+1, MaxLevel):
			parent, topic := path[level-2], &Topic{Name: key}
			parent.Subtopics = append(parent.Subtopics, topic)
			path = append(path[:level-1], topic)
		default:
			last.Text = append(last.Text, line)
		}
		started = true
	}
	return top, nil
}

// Qualifiers returns the parts of the text that start with a slash in the first
// column. Each runs from that line to the next qualifier that follows other text,
// so that /LOG and /NOLOG on adjacent lines share theirs.
func (t *Topic) Qualifiers() (qualifiers []*Topic) {
	end := len(t.Text)
	first := len(t.Text)
	for i := len(t.Text) - 1; i >= 0; i-- {
		if !strings.HasPrefix(t.Text[i], "/") {
			end = first
			continue
		}
		first = i
		qualifiers = append(qualifiers, &Topic{Name: strings.TrimRight(t.Text[i], " \t"), Text: t.Text[i+1 : end]})
	}
	slices.Reverse(qualifiers)
	return qualifiers
}
