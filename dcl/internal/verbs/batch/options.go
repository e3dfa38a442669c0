package batch

import (
	"strconv"
	"time"

	"dclsh/dcl/internal/cld"
	"dclsh/executive/queue"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

// An option is a qualifier together with what it does to a job or a queue.
type option[T any] struct {
	cld.Qualifier
	apply func(target *T, v given) error
}

// given is one qualifier of a command. If it is negated it has no values.
type given struct {
	request
	name   string
	on     bool
	values cld.List
}

func declare[T any](options []option[T]) []cld.Qualifier {
	qualifiers := make([]cld.Qualifier, len(options))
	for i := range options {
		qualifiers[i] = options[i].Qualifier
	}
	return qualifiers
}

// apply changes target as the command's qualifiers ask.
func apply[T any](r request, options []option[T], target *T) error {
	return applyList(r, r.List, options, target)
}

// applyList is apply for any qualifiers, such as those that follow one file.
func applyList[T any](r request, qualifiers cld.List, options []option[T], target *T) error {
	for _, o := range options {
		if !qualifiers.Given(o.Name) {
			continue
		}
		if err := o.apply(target, given{r, o.Name, qualifiers.Has(o.Name), qualifiers.Values(o.Name)}); err != nil {
			return err
		}
	}
	return nil
}

func (v given) text() string { return v.values.First().Text }

// flagOption declares a qualifier that has no value.
func flagOption[T any](name, help string, set func(target *T, on bool)) option[T] {
	return option[T]{cld.Qualifier{Name: name, Help: help}, func(target *T, v given) error {
		set(target, v.on)
		return nil
	}}
}

// facility is the name that the command's own messages carry.
func (r request) facility() status.Facility {
	switch r.Syntax.Name {
	case "SUBMIT":
		return status.FacilitySUBMIT
	case "PRINT":
		return status.FacilityPRINT
	}
	return status.FacilityQUEMAN
}

func (v given) invalid(text string) error {
	return status.INVQUAVAL.In(v.facility()).WithSeverity(status.SeverityFatal).With(text, v.name)
}

// number returns the value, which must lie between least and most.
func (v given) number(least, most int) (int, error) {
	n := int(v.values.First().Number)
	if n < least || n > most {
		return 0, v.invalid(v.text())
	}
	return n, nil
}

// cpuLimit reads a delta time, INFINITE or its synonym 0, or NONE for not given.
func (v given) cpuLimit() (time.Duration, error) {
	switch v.text() {
	case "", "NONE":
		return 0, nil
	case "INFINITE":
		return queue.Infinite, nil
	}
	limit, ok := vmstime.ParseDelta(v.text())
	switch {
	case !ok:
		return 0, status.IVDTIME.At(v.text())
	case limit == 0:
		return queue.Infinite, nil
	}
	return limit, nil
}

func (v given) moment(text string) (time.Time, error) {
	t, ok := vmstime.Parse(text, v.Process().Now())
	if !ok {
		return t, status.IVATIME.At(text)
	}
	return t, nil
}

func (v given) characteristics() (queue.Characteristics, error) {
	words := v.values.Texts()
	for _, defined := range v.manager.DefinedCharacteristics(v.Process()) {
		for i, word := range words {
			if word == strconv.Itoa(defined.Number) {
				words[i] = defined.Name
			}
		}
	}
	set, ok := queue.NewCharacteristics(words...)
	if !ok {
		return "", v.invalid(string(set))
	}
	return set, nil
}

// workingSetOptions declares the three qualifiers that jobs and queues share.
func workingSetOptions[T any](of func(*T) *queue.WorkingSet) []option[T] {
	quota := func(name, what string, field func(*queue.WorkingSet) *int) option[T] {
		help := "Sets the " + what + ", in pagelets, or NONE. It is reported, and limits nothing on this host."
		qualifier := cld.Qualifier{Name: name, Help: help, Kind: cld.Text, Positive: true}
		return option[T]{qualifier, func(target *T, v given) error {
			pagelets, ok := unsigned(v.text())
			understood := ok || v.text() == "NONE"
			if !understood || int32(pagelets) < 0 {
				return v.invalid(v.text())
			}
			*field(of(target)) = int(pagelets)
			return nil
		}}
	}
	return []option[T]{
		quota("WSDEFAULT", "default working set", func(w *queue.WorkingSet) *int { return &w.Default }),
		quota("WSEXTENT", "working set extent", func(w *queue.WorkingSet) *int { return &w.Extent }),
		quota("WSQUOTA", "working set quota", func(w *queue.WorkingSet) *int { return &w.Quota }),
	}
}
