package help

import (
	"cmp"
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/lexicals"
)

// An entry is a verb or a lexical function as the reader is told of it. HELP
// and the reference pages are two layouts of the same entries.
type entry struct {
	name     string
	text     string
	format   string
	example  string
	operands []term // Parameters or arguments.
	// qualifiers holds each kind of support apart.
	qualifiers map[cld.Support][]term
}

// summary returns the first sentence of a help text.
func summary(text string) string {
	text, _, _ = strings.Cut(text, "\n\n")
	text = strings.ReplaceAll(text, "\n", " ")
	if first, _, found := strings.Cut(text, ". "); found {
		return first + "."
	}
	return text
}

func verbEntry(form *cld.Syntax) entry {
	e := entry{name: form.Name, text: form.Help, example: form.Example, qualifiers: map[cld.Support][]term{}}
	e.format = form.Name
	if form.Negatable {
		e.format = strings.Replace(form.Name, " ", " [NO]", 1)
	}
	if v := form.Value; v != nil {
		e.format += valueUsage(cld.Keyword{Kind: v.Kind, List: v.List, Optional: v.Optional, Default: v.Default}, v.Name)
		e.operands = append(e.operands, parameterTerm(*v))
	}
	for _, param := range form.Params {
		e.format += " " + parameterUsage(param)
		e.operands = append(e.operands, parameterTerm(param))
	}
	if len(form.Synonyms) > 0 {
		e.text += "\n\nAlso spelled " + strings.Join(form.Synonyms, ", ") + "."
	}
	for _, q := range form.Qualifiers {
		e.qualifiers[q.Support] = append(e.qualifiers[q.Support], qualifierTerm(q))
	}
	for _, terms := range e.qualifiers {
		slices.SortFunc(terms, func(a, b term) int { return strings.Compare(a.name, b.name) })
	}
	return e
}

func parameterUsage(param cld.Param) string {
	usage := param.Name
	if param.List {
		usage += "[,...]"
	}
	if param.Optional || param.Default != "" {
		usage = "[" + usage + "]"
	}
	return usage
}

func parameterTerm(param cld.Param) term {
	text := param.Help
	if param.Default != "" && !strings.Contains(text, "default") {
		text += " The default is " + param.Default + "."
	}
	return term{name: param.Name, text: text, keywords: keywordTerms(param.Keywords)}
}

func qualifierTerm(q cld.Qualifier) term {
	t := term{name: "/" + q.Name, text: q.Help}
	if q.Support != cld.Works {
		return t
	}
	t.usage = t.name + valueUsage(cld.Keyword{Kind: q.Kind, List: q.List, Optional: q.Optional, Default: q.Default}, "")
	t.keywords = keywordTerms(q.Keywords)
	t.negatable = !q.Positive
	return t
}

func keywordTerms(keywords []cld.Keyword) []term {
	terms := make([]term, len(keywords))
	for i, k := range keywords {
		terms[i] = term{name: k.Name, text: verdict(k.Support) + k.Help, keywords: keywordTerms(k.Keywords)}
		if k.Negatable {
			terms[i].name = "[NO]" + k.Name
		}
		terms[i].usage = terms[i].name + valueUsage(k, "")
	}
	return terms
}

// verdict is what stands before the reason for a qualifier that does not work.
func verdict(support cld.Support) string {
	return [...]string{cld.Works: "", cld.Refused: "Refused. ", cld.Meaningless: "Accepted, with no effect. "}[support]
}

// valueUsage returns how the value of a qualifier or a keyword is written.
func valueUsage(k cld.Keyword, name string) string {
	if k.Kind == cld.Flag {
		return ""
	}
	value := cmp.Or(name, kindName(k.Kind))
	if k.List {
		value = "(" + value + ",...)"
	}
	if k.Optional || k.Default != "" {
		return "[=" + value + "]"
	}
	return "=" + value
}

func kindName(kind cld.Kind) string {
	return cmp.Or(map[cld.Kind]string{
		cld.Text: "text", cld.Time: "time", cld.Delta: "delta-time", cld.ProcessName: "process-name",
		cld.LogicalName: "logical-name", cld.SymbolName: "symbol", cld.Label: "label", cld.File: "file-spec",
		cld.Number: "n", cld.OneOf: "keyword", cld.QueueName: "queue-name",
	}[kind], "value")
}

func functionEntry(f lexicals.Function) entry {
	e := entry{name: f.Name, text: f.Help, example: f.Example}
	var usage []string
	for i, arg := range f.Args {
		// A run of arguments with the same description is shown as one.
		if i > 0 && arg.Help == f.Args[i-1].Help && strings.HasPrefix(arg.Name, "argument") {
			usage[len(usage)-1] = "[argument,...]"
			e.operands[len(e.operands)-1].name = "argument"
			continue
		}
		operand := term{name: arg.Name, text: arg.Help, keywords: itemTerms(arg.Keywords)}
		if arg.Optional {
			arg.Name = "[" + arg.Name + "]"
		}
		usage, e.operands = append(usage, arg.Name), append(e.operands, operand)
	}
	e.format = f.Name + "(" + strings.Join(usage, ", ") + ")"
	return e
}

func itemTerms(keywords []lexicals.Keyword) []term {
	terms := make([]term, len(keywords))
	for i, k := range keywords {
		terms[i] = term{name: k.Name, text: k.Help}
	}
	return merged(terms)
}

// merged puts the terms that have the same text together, where the first of
// them stood.
func merged(terms []term) (out []term) {
	first := map[string]int{}
	for _, t := range terms {
		if index, seen := first[t.text]; seen {
			out[index].name += ", " + t.name
			continue
		}
		first[t.text], out = len(out), append(out, t)
	}
	return out
}
