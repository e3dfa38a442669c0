package batch

import (
	"cmp"
	"strings"

	"dclsh/executive/queue"
	"dclsh/executive/store"
)

// destinationText writes a destination as /ON would give it.
func destinationText(on queue.Destination) string {
	switch {
	case on == "":
		return `"~/printed"`
	case on.IsFolder():
		return quoted(store.Text(on))
	}
	return shown(store.Text(on)) + ":"
}

// pageWords names the pages that are asked for, each after a prefix. With
// negatives it also names those that are declined.
func pageWords(pages queue.Pages, prefix string, negatives bool) (l qualifierList) {
	add := func(name string, choice queue.Choice) {
		l.add(choice == queue.EveryFile, "%s%s", prefix, name)
		l.add(choice == queue.OneFile, "%s%s=ONE", prefix, name)
		l.add(choice == queue.NoFile && negatives, "%sNO%s", prefix, name)
	}
	add("BURST", pages.Burst)
	add("FEED", pages.Feed)
	add("FLAG", pages.Flag)
	add("TRAILER", pages.Trailer)
	return l
}

func (r request) formTitle(name string) string {
	form, err := r.manager.Form(r.Process(), name)
	if err != nil {
		return name
	}
	return formTitle(form)
}

func (r request) defaultWords(o *queue.Output) qualifierList {
	pages := o.Defaults
	pages.Feed = cmp.Or(pages.Feed, queue.EveryFile)
	return append(pageWords(pages, "", false), "FORM="+r.formTitle(o.Default()))
}

func separationWords(o *queue.Output) qualifierList {
	l := pageWords(o.Separate, "", false)
	l.add(o.ResetModules != "", "RESET=(%s)", shown(o.ResetModules))
	return l
}

// layoutWords are the qualifiers that a file was given.
func layoutWords(layout queue.Layout) qualifierList {
	l := pageWords(layout.Pages, "/", true)
	l.add(layout.Copies > 1, "/COPIES=%d", layout.Copies)
	l.add(layout.Header, "/HEADER")
	l.add(layout.LastPage != 0, "/PAGES=(%d,%d)", max(layout.FirstPage, 1), layout.LastPage)
	l.add(layout.LastPage == 0 && layout.FirstPage > 1, `/PAGES=(%d,"")`, layout.FirstPage)
	l.add(layout.PassAll, "/PASSALL")
	l.add(layout.Setup != "", "/SETUP=(%s)", shown(layout.Setup))
	l.add(layout.DoubleSpace, "/SPACE")
	return l
}

// kindText says what a queue is, as in "generic printer queue".
func kindText(q *queue.Queue) string {
	switch {
	case q.Output.AssignedTo != "":
		return "logical queue"
	case q.Generic:
		return "generic " + q.Kind.String() + " queue"
	}
	return q.Kind.String() + " queue"
}

func capitalized(text string) string { return strings.ToUpper(text[:1]) + text[1:] }
