package vmstime

import (
	"strings"
	"time"
)

// Parse reads an absolute or combination time in the location of now, and
// reports whether text is one.
//
// An absolute time is [dd-mmm-yyyy][:hh:mm:ss.cc], where a blank may stand for
// the first colon and TODAY, TOMORROW or YESTERDAY for the date. Fields of the
// date that are left out are today's, and those of the time are zero. A
// combination time adds a signed delta time to that, as in "TOMORROW+8:30", or
// to now, as in "-1-". An empty text is now.
//
// Days are calendar days, and a delta after an absolute time moves the hands of
// the wall clock. Only the hours, minutes and seconds of a delta from now are
// elapsed time, so that "+0:30" is half an hour away even as summer time ends.
func Parse(text string, now time.Time) (time.Time, bool) {
	return Landmarks{Now: now}.Parse(text)
}

// Landmarks are the moments that a time can name.
type Landmarks struct {
	Now      time.Time
	Boot     time.Time // BOOT is refused if this is zero, and so on.
	Login    time.Time // LOGIN
	JobLogin time.Time // JOB_LOGIN
}

// Parse is like the function [Parse], and also takes the names of landmarks.
func (l Landmarks) Parse(text string) (time.Time, bool) {
	if text = trim(text); text == "" {
		return l.Now, true
	}
	if t, ok := l.combine(text, 0); ok {
		return t, true
	}
	// A delta holds at most one hyphen, so it starts at one of the last two signs.
	sign := len(text)
	for range 2 {
		if sign = strings.LastIndexAny(text[:sign], "+-"); sign < 0 {
			break
		}
		delta, ok := parseOffset(text[sign+1:])
		if !ok {
			continue
		}
		if text[sign] == '-' {
			delta = -delta
		}
		if t, ok := l.combine(trim(text[:sign]), delta); ok {
			return t, true
		}
	}
	return time.Time{}, false
}

// parseOffset reads the delta of a combination time, where a blank may stand for
// the hyphen after the days.
func parseOffset(text string) (time.Duration, bool) {
	delta, ok := parseDelta(text)
	days, clock, hasBlank := strings.Cut(trim(text), " ")
	if ok || !hasBlank {
		return delta, ok
	}
	return parseDelta(days + "-" + clock)
}

// combine returns the time that lies delta after an absolute time, or after now.
func (l Landmarks) combine(absolute string, delta time.Duration) (time.Time, bool) {
	zone := l.Now.Location()
	if from := l.named(absolute); !from.IsZero() {
		from = from.In(zone)
		if days := delta - delta%day; days != 0 {
			from = instant(Wall(from).Add(days), zone)
		}
		t := from.Add(delta % day)
		return t, representable(Wall(t))
	}
	wall, ok := parseAbsolute(absolute, Wall(l.Now).Truncate(day))
	wall = wall.Add(delta)
	return instant(wall, zone), ok && representable(wall)
}

// named returns the landmark that a word names, or the zero time.
func (l Landmarks) named(word string) time.Time {
	switch {
	case word == "":
		return l.Now
	case abbreviates(word, "BOOT", 1):
		return l.Boot
	case abbreviates(word, "LOGIN", 1):
		return l.Login
	case abbreviates(word, "JOB_LOGIN", 1):
		return l.JobLogin
	}
	return time.Time{}
}

// parseAbsolute returns the wall-clock reading that an absolute time gives.
func parseAbsolute(text string, today time.Time) (time.Time, bool) {
	dateText, clockText := text, ""
	if i := strings.IndexAny(text, ": \t"); i >= 0 {
		dateText, clockText = text[:i], text[i+1:]
	}
	date, ok := parseDate(dateText, today)
	if !ok {
		date, clockText = today, text
	}
	clock, ok := parseClock(clockText)
	return date.Add(clock), ok
}

func parseDate(text string, today time.Time) (time.Time, bool) {
	switch {
	case abbreviates(text, "TODAY", 3):
		return today, true
	case abbreviates(text, "TOMORROW", 3):
		return today.Add(day), true
	case abbreviates(text, "YESTERDAY", 1):
		return today.Add(-day), true
	case text == "-":
		return time.Time{}, false // This is the sign in "-:5".
	}
	dayText, text, hasHyphen := strings.Cut(text, "-")
	monthText, yearText, _ := strings.Cut(text, "-")
	dayOfMonth, dayOK := number(dayText, today.Day(), 31)
	month, monthOK := parseMonth(monthText, today.Month())
	year, yearOK := parseYear(yearText, today.Year())
	date := time.Date(year, month, dayOfMonth, 0, 0, 0, 0, time.UTC)
	return date, hasHyphen && dayOK && monthOK && yearOK && date.Day() == dayOfMonth && representable(date)
}

func parseMonth(text string, omitted time.Month) (time.Month, bool) {
	for month := time.January; month <= time.December; month++ {
		if abbreviates(text, MonthName(month), 3) {
			return month, true
		}
	}
	return omitted, text == ""
}

// parseYear takes a year of two digits to lie in 1957 to 2056, as DCL does.
func parseYear(text string, omitted int) (int, bool) {
	const firstYear = 1957
	year, ok := number(text, omitted, lastYear)
	if len(text) == 2 {
		year = firstYear + (year+100-firstYear%100)%100
	}
	return year, ok
}

// abbreviates reports whether word, in either case, is at least the first
// shortest letters of keyword.
func abbreviates(word, keyword string, shortest int) bool {
	return shortest <= len(word) && len(word) <= len(keyword) && strings.EqualFold(word, keyword[:len(word)])
}
