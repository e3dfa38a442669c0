package lexicals

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

var timeFormats = []Keyword{
	{"ABSOLUTE", "As in 5-MAR-2021 07:08:09.10."},
	{"COMPARISON", "As in 2021-03-05 07:08:09.10, which sorts as a string."},
	{"DELTA", "As in 2 07:08:09.10. The input must be a delta time."},
}

var timeFields = []Keyword{
	{"DATETIME", "The date and the time."},
	{"DATE", "The date."},
	{"TIME", "The time of day."},
	{"YEAR", "The year."},
	{"MONTH", "The month."},
	{"DAY", "The day of the month, or the days of a delta time."},
	{"WEEKDAY", "The name of the day, such as Friday."},
	{"HOUR", "The hour."},
	{"MINUTE", "The minute."},
	{"SECOND", "The second."},
	{"HUNDREDTH", "The hundredths of a second."},
	{"DAYOFYEAR", "The day of the year, counting from 1."},
	{"HOUROFYEAR", "The hours since the year began."},
	{"MINUTEOFYEAR", "The minutes since the year began."},
	{"SECONDOFYEAR", "The seconds since the year began."},
}

var deltaFormats = []Keyword{
	{"ASCTIM", "The days in four columns, a blank, and the time."},
	{"DCL", "As a delta time that commands accept, such as 2-03:15:30.25."},
}

func timeFunctions() []Function {
	return []Function{{
		Name: "F$TIME",
		Help: "Returns the date and time, in the time zone of the login.\n\n" +
			"The result always has 23 characters, so a day before the 10th starts with a blank.",
		Example: `$ WRITE SYS$OUTPUT F$TIME()
...-...-... ...:...:...`,
		Call: func(env Env, _ []Value) (Value, error) { return Str(vmstime.Format(env.Process().Now())), nil },
	}, {
		Name: "F$CVTIME",
		Help: "Returns a time, or one field of it, " +
			"in a chosen format.\n\nHELP DATE_TIME describes the forms of a time.",
		Args: []Arg{
			{Name: "input-time", Help: "An absolute, combination or delta time. The default is now.", Optional: true},
			{Name: "output-format", Help: "The format. The default is COMPARISON.", Optional: true,
				Keywords: timeFormats},
			{Name: "output-field", Help: "The field. The default is DATETIME.", Optional: true, Keywords: timeFields},
		},
		Example: `$ WRITE SYS$OUTPUT F$CVTIME("5-MAR-2021 7:08")
2021-03-05 07:08:00.00
$ WRITE SYS$OUTPUT F$CVTIME("1-MAR-2024-1-", "ABSOLUTE", "DATE")
29-FEB-2024`,
		Call: convertTime,
	}, {
		Name: "F$DELTA_TIME",
		Help: "Returns the time from one moment to another, which must not be earlier.",
		Args: []Arg{
			{Name: "start-time", Help: "An absolute or combination time, or BOOT, LOGIN or JOB_LOGIN."},
			{Name: "end-time", Help: "Another, less than 10,000 days later."},
			{Name: "format", Help: "The format. The default is ASCTIM.", Optional: true, Keywords: deltaFormats},
		},
		Example: `$ WRITE SYS$OUTPUT F$DELTA_TIME("10-JUN-2020 08:00", "12-JUN-2020 11:15")
   2 03:15:00.00`,
		Call: deltaTime,
	}}
}

// wallClock returns the moments that a time may name, as readings of the wall
// clock. These functions convert text, so summer time must not shift it.
func wallClock(env Env) vmstime.Landmarks {
	marks := env.Process().Landmarks()
	zone := marks.Now.Location()
	wall := func(t time.Time) time.Time { return vmstime.Wall(t.In(zone)).Truncate(10 * time.Millisecond) }
	return vmstime.Landmarks{Now: wall(marks.Now), Boot: wall(marks.Boot), Login: wall(marks.Login),
		JobLogin: wall(marks.JobLogin)}
}

func parseTime(marks vmstime.Landmarks, text Value) (time.Time, error) {
	t, ok := marks.Parse(text.String())
	if !ok {
		return t, status.IVATIME.At(keyword(text))
	}
	return t, nil
}

func convertTime(env Env, args []Value) (Value, error) {
	format, formatErr := chooseKeyword(args[1], timeFormats, "COMPARISON")
	field, fieldErr := chooseKeyword(args[2], timeFields, "DATETIME")
	if err := cmp.Or(formatErr, fieldErr); err != nil {
		return Value{}, err
	}
	if format == "DELTA" {
		return deltaField(keyword(args[0]), field)
	}
	t, err := parseTime(wallClock(env), args[0])
	if err != nil {
		return Value{}, err
	}
	return Str(timeField(t, field, format == "ABSOLUTE")), nil
}

func timeField(t time.Time, field string, absolute bool) string {
	inYear := t.Sub(time.Date(t.Year(), time.January, 1, 0, 0, 0, 0, time.UTC))
	switch field {
	case "WEEKDAY":
		return t.Weekday().String()
	case "DAYOFYEAR":
		return strconv.Itoa(t.YearDay())
	case "HOUROFYEAR":
		return strconv.Itoa(int(inYear / time.Hour))
	case "MINUTEOFYEAR":
		return strconv.Itoa(int(inYear / time.Minute))
	case "SECONDOFYEAR":
		return strconv.Itoa(int(inYear / time.Second))
	}
	parts := timeParts{clock: splitClock(vmstime.FormatClock(t))}
	if absolute {
		parts.year, parts.month, parts.day = t.Format("2006"), vmstime.MonthName(t.Month()), t.Format("2")
		parts.date = parts.day + "-" + parts.month + "-" + parts.year
	} else {
		parts.date = t.Format(time.DateOnly)
		parts.year, parts.month, parts.day = parts.date[:4], parts.date[5:7], parts.date[8:]
	}
	return parts.field(field)
}

// deltaField returns the fields as they were typed, as OpenVMS does.
func deltaField(text, field string) (Value, error) {
	if _, ok := vmstime.ParseDelta(text); !ok && text != "" {
		return Value{}, status.IVDTIME.At(text)
	}
	days, clock, hasDays := strings.Cut(strings.TrimPrefix(text, "+"), "-")
	if !hasDays {
		days, clock = "", days
	}
	days = cmp.Or(days, "0")
	if result := (timeParts{date: days, day: days, clock: splitClock(clock)}).field(field); result != "" {
		return Str(result), nil
	}
	return Value{}, status.CONFLICT.At(field)
}

// timeParts is a time that has been written out field by field.
type timeParts struct {
	date, year, month, day string
	clock                  clockParts
}

type clockParts struct{ hour, minute, second, hundredth string }

func splitClock(text string) clockParts {
	hour, text, _ := strings.Cut(text, ":")
	minute, text, _ := strings.Cut(text, ":")
	second, hundredth, _ := strings.Cut(text, ".")
	return clockParts{cmp.Or(hour, "00"), cmp.Or(minute, "00"), cmp.Or(second, "00"), cmp.Or(hundredth, "00")}
}

// field returns "" for a field that p does not have.
func (p timeParts) field(name string) string {
	switch name {
	case "DATETIME":
		return p.date + " " + p.field("TIME")
	case "DATE":
		return p.date
	case "TIME":
		return p.clock.hour + ":" + p.clock.minute + ":" + p.clock.second + "." + p.clock.hundredth
	case "YEAR":
		return p.year
	case "MONTH":
		return p.month
	case "DAY":
		return p.day
	case "HOUR":
		return p.clock.hour
	case "MINUTE":
		return p.clock.minute
	case "SECOND":
		return p.clock.second
	case "HUNDREDTH":
		return p.clock.hundredth
	}
	return ""
}

func deltaTime(env Env, args []Value) (Value, error) {
	marks := wallClock(env)
	start, startErr := parseTime(marks, args[0])
	end, endErr := parseTime(marks, args[1])
	format, formatErr := chooseKeyword(args[2], deltaFormats, "ASCTIM")
	if err := cmp.Or(startErr, endErr, formatErr); err != nil {
		return Value{}, err
	}
	delta := end.Sub(start)
	if delta < 0 || delta > vmstime.MaxDelta {
		return Value{}, status.IVTIME
	}
	text := vmstime.FormatDelta(delta)
	if format == "DCL" {
		text = strings.Replace(trimBlanks(text), " ", "-", 1)
	}
	return Str(text), nil
}
