package spec

import "strings"

// The names of the host's root folder. It keeps the first whatever disks a site makes.
const (
	HostDevice      = "HOST0"
	UsualHostDevice = "DKA0"
)

const (
	capitals = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	digits   = "0123456789"
)

func madeOf(text, characters string) bool { return strings.Trim(text, characters) == "" }

// IsDeviceName reports whether name, in capitals and with no colon, is one that
// OpenVMS could give a device: three letters and a unit number, perhaps after a
// node or an allocation class, as in DKA100, BIG$DUA0 and $1$DGA10.
func IsDeviceName(name string) bool {
	const letters, longestNumber = 3, 5
	at := strings.LastIndexByte(name, '$') + 1
	prefix, unit := strings.TrimSuffix(name[:at], "$"), name[at:]
	if len(unit) <= letters || len(unit) > letters+longestNumber {
		return false
	}
	class, hasClass := strings.CutPrefix(prefix, "$")
	isClass := hasClass && class != "" && len(class) <= longestNumber && madeOf(class, digits)
	prefixFits := at == 0 || isClass || IsNodeName(prefix)
	return prefixFits && madeOf(unit[:letters], capitals) && madeOf(unit[letters:], digits)
}

// IsNodeName reports whether name, in capitals and with no colons, may be that of a node.
func IsNodeName(name string) bool {
	const longest = 15
	return len(name) <= longest && madeOf(name, capitals+digits+"-_") && strings.ContainsAny(name, capitals)
}

// IsLabel reports whether text, in capitals, may be the label of a volume.
func IsLabel(text string) bool {
	const longest = 12
	return text != "" && len(text) <= longest && madeOf(text, capitals+digits+"$_-")
}
