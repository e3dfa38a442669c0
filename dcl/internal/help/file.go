package help

import (
	"cmp"
	"slices"
	"strings"

	"dclsh/dcl/internal/formats/library"
	"dclsh/executive/status"
	"dclsh/executive/wildcard"
)

// A libraryFile is an open help library.
type libraryFile struct {
	*library.Library
	libraries *libraries
	// name is how @name finds it, and spec is the full name of the file.
	name, spec string
	// modules holds those that have been read, by their place in the index.
	modules map[int]*library.Topic
}

// A key is a topic as a request found it.
type key struct {
	*library.Topic
	isQualifier bool
}

// A keyPath leads from a module to one of its topics. An empty one is the top of the library.
type keyPath []key

func (p keyPath) last() key { return p[len(p)-1] }

func (p keyPath) below(k key) keyPath { return append(slices.Clip(p), k) }

func (p keyPath) names() (names []string) {
	for _, k := range p {
		names = append(names, k.Name)
	}
	return names
}

// A filePlace is a place in a library file.
type filePlace struct {
	file *libraryFile
	path keyPath
}

func (p filePlace) atTop() bool { return len(p.path) == 0 }

func (p filePlace) prompt() string { return promptAt(p.path.names()) }

func (p filePlace) above() place { return filePlace{p.file, p.path[:len(p.path)-1]} }

func (p filePlace) answer(request string) (reply, error) {
	words := requestWords(request)
	out := p.file.libraries.newPage()
	if len(words) == 0 && p.atTop() {
		return p.introduce(out)
	}
	deep := p.atTop() && len(words) == 1 && len(words[0]) > len(ellipsis) && strings.HasSuffix(words[0], ellipsis)
	if deep {
		words[0] = strings.TrimSuffix(words[0], ellipsis)
	}
	found, nearest, err := p.find(words)
	if err != nil {
		return reply{}, err
	}
	if len(found) == 0 {
		return filePlace{p.file, nearest}.apologize(out, slices.Concat(p.path.names(), words))
	}
	for _, path := range found {
		if deep {
			out.everything(path)
			continue
		}
		out.text(path)
		out.subtopics(path)
	}
	next := filePlace{p.file, found[0]}
	if len(found) > 1 || len(found[0].last().Subtopics) == 0 {
		next.path = found[0][:max(len(found[0])-1, len(p.path))]
	}
	return reply{lines: out.lines, next: next, found: true}, out.err
}

const ellipsis = "..."

// requestWords cuts a request at blanks and before slashes. A word ends at an
// opening parenthesis, so that a call of a function can be pasted in.
func requestWords(request string) (words []string) {
	request = library.Key(strings.TrimPrefix(strings.TrimSpace(request), "?"))
	for word := range strings.FieldsSeq(strings.ReplaceAll(request, "/", " /")) {
		if word, _, _ = strings.Cut(word, "("); word != "" {
			words = append(words, word)
		}
	}
	return words
}

func (p *page) everything(path keyPath) {
	p.text(path)
	for _, topic := range path.last().Subtopics {
		p.everything(path.below(key{Topic: topic}))
	}
}

// introduce answers an empty request with the module HELP, and the list of modules.
func (p filePlace) introduce(out *page) (reply, error) {
	title := "Information available:"
	if p.file.libraries.instructions {
		index, found := library.Find(p.file.Modules, "HELP")
		if !found {
			return p.apologize(out, []string{"HELP"})
		}
		topic, err := p.file.module(index)
		if err != nil {
			return reply{}, err
		}
		out.text(keyPath{{Topic: topic}})
		title = moreInformation
	}
	p.file.listModules(out, title)
	return reply{lines: out.lines, next: p, found: true, listsTop: true}, out.err
}

// apologize answers a request whose words stopped making sense at p.
func (p filePlace) apologize(out *page, words []string) (reply, error) {
	out.heading(p.path)
	out.add(2*max(len(p.path), 1), apologyText+strings.ToUpper(strings.Join(words, " ")), "")
	if p.atTop() {
		p.file.listModules(out, moreInformation)
		return reply{lines: out.lines, next: p, listsTop: true}, out.err
	}
	out.subtopics(p.path)
	next := place(p)
	if len(p.path.last().Subtopics) == 0 {
		next = p.above()
	}
	return reply{lines: out.lines, next: next}, out.err
}

func (f *libraryFile) listModules(out *page, title string) {
	names := make([]string, len(f.Modules))
	for i, m := range f.Modules {
		names[i] = m.Name
	}
	out.add(2, "", title, "")
	out.rows(2, topicStop, names)
	out.add(0, "")
}

// find returns the topics below p that the words name. If there are none,
// nearest is where the words stopped making sense.
func (p filePlace) find(words []string) (found []keyPath, nearest keyPath, err error) {
	const pathCost = 32 + 16*(library.MaxLevel+1)
	found = []keyPath{p.path}
	for _, word := range words {
		var next []keyPath
		for _, from := range found {
			keys, err := p.file.keysBelow(from, word)
			err = cmp.Or(err, p.file.libraries.pages.Take(pathCost*len(keys)))
			if err != nil {
				return nil, nil, err
			}
			for _, k := range keys {
				next = append(next, from.below(k))
			}
		}
		if len(next) == 0 {
			return nil, found[0], nil
		}
		found = next
	}
	return found, nil, nil
}

// fits reports whether a word starts a name, or with wildcards matches all of it.
func fits(word, name string) bool {
	if wildcard.In(word) {
		return wildcard.Match(word, library.Key(name))
	}
	return word != "/" && strings.HasPrefix(library.Key(name), word)
}

// keysBelow returns what a word names at the end of a path. A qualifier is also
// found from the topic above the one whose text holds it.
func (f *libraryFile) keysBelow(path keyPath, word string) (keys []key, err error) {
	if len(path) == 0 {
		return f.modulesNamed(word)
	}
	addQualifiers := func(topic *library.Topic) {
		if !strings.HasPrefix(word, "/") || path.last().isQualifier {
			return
		}
		for _, qualifier := range topic.Qualifiers() {
			if fits(word, qualifier.Name) {
				keys = append(keys, key{Topic: qualifier, isQualifier: true})
			}
		}
	}
	addQualifiers(path.last().Topic)
	for _, topic := range path.last().Subtopics {
		if fits(word, topic.Name) {
			keys = append(keys, key{Topic: topic})
		}
		addQualifiers(topic)
	}
	return keys, nil
}

// modulesNamed returns the one module that has the word as its name, or else all that it fits.
func (f *libraryFile) modulesNamed(word string) (keys []key, err error) {
	if index, exact := library.Find(f.Modules, word); exact {
		topic, err := f.module(index)
		if err != nil {
			return nil, err
		}
		// OpenVMS heads this page with the word, which is in capitals.
		return []key{{Topic: &library.Topic{Name: word, Text: topic.Text, Subtopics: topic.Subtopics}}}, nil
	}
	for index, m := range f.Modules {
		if !fits(word, m.Name) {
			continue
		}
		topic, err := f.module(index)
		if err != nil {
			return nil, err
		}
		keys = append(keys, key{Topic: topic})
	}
	return keys, nil
}

// module reads a module. One that is damaged is reported, and shown as far as it goes.
func (f *libraryFile) module(index int) (*library.Topic, error) {
	if topic := f.modules[index]; topic != nil {
		return topic, nil
	}
	topic, err := f.Modules[index].Topic(f.libraries.memory.Take)
	if err != nil {
		failure := f.libraries.files.Failure(status.READERR, f.spec, err)
		if !status.Of(err).Matches(status.LBRDAMAGED) {
			return nil, failure
		}
		f.libraries.Report(failure)
	}
	f.modules[index] = topic
	return topic, nil
}
