// Package help holds what HELP shows: a tree of topics that is built from the
// declarations of the verbs and lexical functions, and from the pages in text/.
// The reference pages under docs/ come from the same declarations. HELP also
// shows the library files that LIBRARY/HELP makes.
package help

import (
	"slices"
	"strings"

	"dclsh/executive/wildcard"
)

// A Topic is a page of help, with the pages below it.
type Topic struct {
	Name      string
	subtopics []*Topic
	// unlisted holds further subtopics, which only their whole names find.
	unlisted map[string]*Topic

	// text is paragraphs with empty lines between. An indented line is not wrapped.
	text  string
	terms []term // A list that follows the text.
	// example is the transcript in the text, if it is one to be tested.
	example string
}

// A term is a word with its meaning: a parameter, a qualifier or a keyword.
type term struct {
	name     string
	usage    string // How it is written, if that is more than its name.
	text     string
	keywords []term
	// negatable marks a qualifier that has a form with NO.
	negatable bool
}

// A Path leads from the top of the library, its first topic, to its last.
type Path []*Topic

// topic returns the topic at the end of the path.
func (p Path) topic() *Topic { return p[len(p)-1] }

// names returns the names that lead to the topic, as HELP takes them.
func (p Path) names() string {
	names := make([]string, len(p)-1)
	for i, topic := range p[1:] {
		names[i] = topic.Name
	}
	return strings.Join(names, " ")
}

func (p Path) below(topic *Topic) Path { return append(slices.Clip(p), topic) }

// descendants returns p and every path that goes on from it.
func (p Path) descendants() []Path {
	all := []Path{p}
	for _, topic := range p.topic().subtopics {
		all = append(all, p.below(topic).descendants()...)
	}
	return all
}

// find returns the topics below p that a request names. Each word of it may be
// cut short or hold wildcards, and a final "..." adds all their subtopics. When
// nothing is found, nearest is where the words stopped making sense.
func (p Path) find(request string) (found []Path, nearest Path) {
	request, deep := strings.CutSuffix(strings.TrimSpace(request), "...")
	found = []Path{p}
	for _, word := range strings.Fields(strings.ToUpper(strings.ReplaceAll(request, "/", " /"))) {
		word, _, _ = strings.Cut(word, "(")
		var next []Path
		for _, from := range found {
			next = append(next, from.step(word)...)
		}
		if len(next) == 0 {
			return nil, found[0]
		}
		found = next
	}
	if !deep {
		return found, nil
	}
	var all []Path
	for _, path := range found {
		all = append(all, path.descendants()...)
	}
	return all, nil
}

// step returns the subtopics that a word names. It takes the forms in which
// people meet the word in a procedure: /NOLOG, /KEEP=2, NOVERIFY or F$EDIT.
func (p Path) step(word string) []Path {
	if len(p) == 1 && strings.HasPrefix(word, "F$") {
		return p.below(p.topic().subtopic(lexicalsTopic)).step(word)
	}
	if name, _, _ := strings.Cut(word, "="); name != "" {
		word = name
	}
	found := p.matches(word)
	if name, negated := strings.CutPrefix(word, "/NO"); negated && len(found) == 0 {
		return p.matches("/" + name)
	}
	if name, negated := strings.CutPrefix(word, "NO"); negated && name != "" && len(found) == 0 && len(p) > 1 {
		return p.matches(name)
	}
	return found
}

func (p Path) matches(word string) (found []Path) {
	for _, topic := range p.topic().subtopics {
		switch name := strings.ToUpper(topic.Name); {
		case name == word:
			return []Path{p.below(topic)}
		case strings.HasPrefix(name, word), wildcard.Match(word, name):
			found = append(found, p.below(topic))
		}
	}
	if topic := p.topic().unlisted[word]; topic != nil {
		return []Path{p.below(topic)}
	}
	return found
}

// refer makes a name lead to a topic, without listing it.
func (t *Topic) refer(name string, topic *Topic) {
	if t.unlisted == nil {
		t.unlisted = map[string]*Topic{}
	}
	t.unlisted[name] = topic
}

// subtopic returns the subtopic of that name, which it adds if there is none.
func (t *Topic) subtopic(name string) *Topic {
	index := slices.IndexFunc(t.subtopics, func(s *Topic) bool { return s.Name == name })
	if index < 0 {
		index, t.subtopics = len(t.subtopics), append(t.subtopics, &Topic{Name: name})
	}
	return t.subtopics[index]
}

// An Example is a transcript from a help page.
type Example struct {
	Topic      string
	Transcript string
}

// Examples returns the examples of all the topics below p.
func (p Path) Examples() (examples []Example) {
	for _, path := range p.descendants() {
		if transcript := path.topic().example; transcript != "" {
			examples = append(examples, Example{Topic: path[:len(path)-1].names(), Transcript: transcript})
		}
	}
	return examples
}
