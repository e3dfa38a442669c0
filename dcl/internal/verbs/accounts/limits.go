package accounts

import (
	"math"
	"strconv"
	"time"

	"dclsh/dcl/internal/cld"
	"dclsh/executive"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
	"dclsh/lexicals"
)

func limitFields() []field {
	return []field{
		numberField("PRIORITY", executive.MaxPriority, "The base priority at login.",
			func(a *draft, n int) { a.Priority = n }),
		numberField("MAXJOBS", math.MaxUint16, "The most jobs that the user may have at once; 0 is no limit.",
			func(a *draft, n int) { a.MaxJobs = n }),
		numberField("MAXACCTJOBS", math.MaxUint16, "The most jobs that all users of the same /ACCOUNT may have at once; 0 is no limit.",
			func(a *draft, n int) { a.MaxAccountJobs = n }),
		numberField("MAXDETACH", math.MaxUint16, "The most detached processes that the user may have at once; 0 is no limit.",
			func(a *draft, n int) { a.MaxDetached = n }),
	}
}

func quotaFields() []field {
	var all []field
	for quota := range executive.EachQuota {
		name := quota.String()
		if quota == executive.CPULM {
			all = append(all, deltaField("CPUTIME", "The processor time that a job may use, or 0 for no limit.",
				func(a *draft, d time.Duration) { a.SetQuota(name, int64(d/executive.CPUTick)) }))
			continue
		}
		all = append(all, numberField(name, executive.MaxQuota, "The quota "+name+" of the user's jobs.",
			func(a *draft, n int) { a.SetQuota(name, int64(n)) }))
	}
	for _, name := range []string{"PBYTLM", "QUEPRIO", "SHRFILLM"} {
		all = append(all, unenforcedField(name))
	}
	return all
}

// unenforcedField is a quota that is only kept. With no value, or with NO, it becomes zero.
func unenforcedField(name string) field {
	number := numberField(name, executive.MaxQuota, "Is kept and shown, and limits nothing.",
		func(a *draft, n int) { a.SetQuota(name, int64(n)) })
	number.Positive, number.Optional = false, true
	return field{number.Qualifier, func(a *draft, given cld.Value) error {
		if len(given.Values) > 0 {
			return number.set(a, given)
		}
		a.SetQuota(name, 0)
		return nil
	}}
}

func numberField(name string, limit int, help string, set func(*draft, int)) field {
	// The value is read here, so that a bad one gets AUTHORIZE's own message.
	qualifier := cld.Qualifier{Name: name, Kind: cld.Text, Positive: true, Help: help}
	return field{qualifier, func(a *draft, given cld.Value) error {
		text := given.Values.First().Text
		number, isNumber := lexicals.ParseInt(text)
		n := int(number)
		switch {
		case !isNumber:
			return status.BADVALUE.With(text)
		case n < 0:
			return status.BADVALUE.With(strconv.Itoa(n))
		case n > limit:
			return status.VALTOOBIG.With(strconv.Itoa(n))
		}
		set(a, n)
		return nil
	}}
}

// deltaField takes NONE, and the negated qualifier, for zero.
func deltaField(name, help string, set func(*draft, time.Duration)) field {
	return field{cld.Qualifier{Name: name, Kind: cld.Delta, Help: help}, func(a *draft, given cld.Value) error {
		text := given.Values.First().Text
		if given.Negated || text == "NONE" {
			text = "0"
		}
		length, ok := vmstime.ParseDelta(text)
		if !ok {
			return status.BADVALUE.With(text)
		}
		set(a, length)
		return nil
	}}
}
