package lexicals

import (
	"errors"
	"slices"
	"strings"

	"dclsh/executive"
	"dclsh/executive/status"
	"dclsh/executive/wildcard"
)

var deviceClasses = []Keyword{
	{"ANY", "Every device."},
	{"DISK", "Disks."},
	{"TAPE", "Tapes."},
	{"TERM", "Terminals."},
	{"MAILBOX", "Mailboxes, the null device, and logins that have no tty."},
	{"SCOM", noSuchDevices}, {"CARD", noSuchDevices}, {"LP", noSuchDevices},
	{"WORKSTATION", noSuchDevices}, {"REALTIME", noSuchDevices}, {"DECVOICE", noSuchDevices}, {"AUDIO", noSuchDevices},
	{"VIDEO", noSuchDevices}, {"BUS", noSuchDevices}, {"REMCSL_STORAGE", noSuchDevices}, {"MISC", noSuchDevices},
}

const noSuchDevices = "There is no such device here."

func deviceFunctions() []Function {
	name := Arg{Name: "device-name", Help: "A device, an open file such as SYS$OUTPUT, or a logical name for one."}
	return []Function{{
		Name: "F$GETDVI",
		Help: "Returns a fact about a device.\n\n" +
			"The devices are the disks and tapes, a terminal FTAn: for each login, mailboxes, pipes " +
			"and the null device. " +
			"A disk's sizes are those of the host file system that holds its folder. " +
			"For the host's own disk that is the directory in the name, or else the default directory. " +
			"A standard stream that is not a tty is not a terminal either.",
		Args: []Arg{
			name,
			{Name: "item", Help: "The fact to return.", Keywords: factKeywords(deviceFacts)},
			{Name: "pathname", Help: "A path of a multipath device. There is none here, so it must be empty.",
				Optional: true},
		},
		Example: `$ WRITE SYS$OUTPUT F$GETDVI("SYS$DISK", "DEVNAM")
_DKA0:
$ WRITE SYS$OUTPUT F$GETDVI("MKA500:", "EXISTS")
FALSE`,
		Call: getDeviceItem,
	}, {
		Name: "F$DEVICE",
		Help: "Returns the name of the next device that matches, or an empty string after the last.\n\n" +
			"A call with other arguments starts the search again.",
		Args: []Arg{
			{Name: "search-devnam", Help: "A name, which may hold * and %. The default is any.", Optional: true},
			{Name: "devclass", Help: "The class of the devices. The default is any.", Optional: true,
				Keywords: deviceClasses},
			{Name: "devtype", Help: "A model within the class. No device here has one, so none matches.",
				Optional: true},
			{Name: "stream-id", Help: "A number that keeps this search apart from others.", Optional: true},
		},
		Example: `$ WRITE SYS$OUTPUT F$DEVICE("*", "DISK"), " [", F$DEVICE("*", "DISK"), "]"
_DKA0: []`,
		Call: nextDevice,
	}, {
		Name: "F$MULTIPATH",
		Help: "Returns the name of the next path to a multipath device. No device here has one, " +
			"so the result is empty.",
		Args: []Arg{
			name,
			{Name: "item", Help: "The fact to return.", Keywords: multipathItems},
			{Name: "context-symbol", Help: "A symbol that keeps the place in the list of paths.", Symbol: true},
		},
		Example: `$ WRITE SYS$OUTPUT "[", F$MULTIPATH("DKA0:", "MP_PATHNAME", PLACE), "]"
[]`,
		Call: nextPath,
	}}
}

func getDeviceItem(env Env, args []Value) (Value, error) {
	item := keyword(args[1])
	value := findFact(deviceFacts, item)
	if value == nil {
		return Value{}, status.IVKEYW.At(item)
	}
	found, err := env.Process().GetDevice(trimBlanks(args[0].String()))
	switch {
	case item == "EXISTS" && (errors.Is(err, status.NOSUCHDEV) || errors.Is(err, status.IVDEVNAM)):
		return Bool(false), nil
	case err != nil:
		return Value{}, err
	case args[2].String() != "":
		return Value{}, status.NOSUCHDEV
	}
	return value(&deviceSubject{found, env}), nil
}

var multipathItems = []Keyword{{"MP_PATHNAME", "The name of the path."}}

func nextPath(env Env, args []Value) (Value, error) {
	if _, err := chooseKeyword(args[1], multipathItems, ""); err != nil {
		return Value{}, err
	}
	_, err := env.Process().GetDevice(trimBlanks(args[0].String()))
	return Str(""), err
}

// deviceState holds the searches of F$DEVICE that are under way, by stream.
type deviceState map[int32]*deviceSearch

// maxDeviceSearches is how many searches a process may have under way.
const maxDeviceSearches = 256

type deviceSearch struct {
	deviceCriteria
	left   []string
	memory charge
}

type deviceCriteria struct{ pattern, class, model string }

func nextDevice(env Env, args []Value) (Value, error) {
	const longestName = 64
	class, err := chooseKeyword(args[1], deviceClasses, "ANY")
	criteria := deviceCriteria{strings.Trim(keyword(args[0]), "_:"), class, keyword(args[2])}
	switch {
	case err != nil:
		return Value{}, err
	case len(criteria.pattern) > longestName || len(criteria.model) > longestName:
		return Value{}, status.IVDEVNAM
	case criteria.model != "" && class == "ANY":
		return Value{}, status.BADPARAM
	}
	state, stream := env.State(), args[3].Int()
	search := state.devices[stream]
	if search == nil && len(state.devices) == maxDeviceSearches {
		return Value{}, status.LIMIT.With("the number of F$DEVICE streams", maxDeviceSearches)
	}
	if search == nil {
		search = &deviceSearch{}
	}
	// The criteria of a call are never zero, since it has a class.
	if search.deviceCriteria != criteria {
		const bytesPerName = 48
		search.deviceCriteria, search.left = criteria, criteria.find(env.Process())
		err = search.memory.resize(env.Process(), len(search.left)*bytesPerName)
	}
	if len(search.left) == 0 || err != nil {
		search.memory.release()
		delete(state.devices, stream)
		return Str(""), err
	}
	if state.devices == nil {
		state.devices = deviceState{}
	}
	next := search.left[0]
	state.devices[stream], search.left = search, search.left[1:]
	return Str("_" + next), nil
}

func (c deviceCriteria) find(p *executive.Process) (names []string) {
	classes := map[executive.DeviceClass]string{
		executive.DiskClass: "DISK", executive.TapeClass: "TAPE",
		executive.TerminalClass: "TERM", executive.MailboxClass: "MAILBOX",
	}
	for _, found := range p.Devices() {
		name := strings.TrimSuffix(found.Name, ":")
		spellings := []string{name, p.System().Node() + "$" + name, name[strings.LastIndexByte(name, '$')+1:]}
		matches := func(spelling string) bool { return wildcard.Match(c.pattern, spelling) }
		named := c.pattern == "" || slices.ContainsFunc(spellings, matches)
		inClass := c.class == "ANY" || c.class == classes[found.Class]
		if named && inClass && c.model == "" {
			names = append(names, found.Name)
		}
	}
	return names
}
