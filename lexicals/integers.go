package lexicals

import (
	"fmt"
	"strings"

	"dclsh/executive/status"
)

func integerFunctions() []Function {
	field := []Arg{
		{Name: "start-bit", Help: "The offset of the first bit. Bit 0 is the low bit of the first character."},
		{Name: "number-of-bits", Help: "The width of the field, at most 32."},
		{Name: "string", Help: "The string that holds the field."},
	}
	return []Function{{
		Name: "F$INTEGER",
		Help: "Returns the value of an expression as an integer.\n\n" +
			"A string that is not a number gives 1 if it starts with T or Y, and otherwise 0.",
		Args: []Arg{{Name: "expression", Help: "An integer or a string."}},
		Example: `$ WRITE SYS$OUTPUT F$INTEGER("%X1F"), " ", F$INTEGER("yes")
31 1`,
		Call: func(_ Env, args []Value) (Value, error) { return Int(args[0].Int()), nil },
	}, {
		Name: "F$CVSI",
		Help: "Returns a field of bits in a string as a signed integer.",
		Args: field,
		Example: `$ WRITE SYS$OUTPUT F$CVSI(0, 4, "z")
-6`,
		Call: func(_ Env, args []Value) (Value, error) {
			bits, err := bitField(args)
			unused := uint32(32 - args[1].Int())
			return Int(bits << unused >> unused), err
		},
	}, {
		Name: "F$CVUI",
		Help: "Returns a field of bits in a string as an unsigned integer.",
		Args: field,
		Example: `$ WRITE SYS$OUTPUT F$CVUI(0, 8, "A")
65`,
		Call: func(_ Env, args []Value) (Value, error) {
			bits, err := bitField(args)
			return Int(bits), err
		},
	}, {
		Name: "F$CUNITS",
		Help: "Converts an amount of storage to other units, and returns it with the name of the unit.",
		Args: []Arg{
			{Name: "number", Help: "The amount, as an unsigned integer."},
			{Name: "from-units", Help: "Its unit. The default is BLOCKS.", Optional: true, Keywords: storageUnits},
			{Name: "to-units", Help: "The unit of the result. The default is BYTES.", Optional: true,
				Keywords: storageUnits},
		},
		Example: `$ WRITE SYS$OUTPUT F$CUNITS(1024), " ", F$CUNITS(1536, "MB", "GB")
512KB 1.50GB`,
		Call: convertUnits,
	}}
}

func bitField(args []Value) (int32, error) {
	start, width, text := int(args[0].Int()), int(args[1].Int()), args[2].String()
	if start < 0 || width < 0 || width > 32 || start+width > 8*len(text) {
		return 0, status.INVRANGE
	}
	bytes := littleEndian(text[start/8 : (start+width+7)/8])
	return int32(bytes >> (start % 8) & (1<<width - 1)), nil
}

// littleEndian returns the number held in the first eight bytes of text.
func littleEndian(text string) (n uint64) {
	for i := range min(len(text), 8) {
		n |= uint64(text[i]) << (8 * i)
	}
	return n
}

var storageUnits = []Keyword{
	{"BLOCKS", "Disk blocks of 512 bytes."},
	{"BYTES", "Bytes. As the unit of the result, the largest unit that fits."},
	{"B", "Bytes."},
	{"KB", "Units of 1,024 bytes."},
	{"MB", "Units of 1,024 KB."},
	{"GB", "Units of 1,024 MB."},
	{"TB", "Units of 1,024 GB."},
}

// unitSize returns the number of bytes in one of storageUnits.
func unitSize(unit string) float64 {
	if unit == "BLOCKS" {
		return 512
	}
	return float64(int64(1) << (10 * strings.IndexByte("BKMGT", unit[0])))
}

func convertUnits(_ Env, args []Value) (Value, error) {
	from, err := chooseKeyword(args[1], storageUnits, "BLOCKS")
	if err != nil {
		return Value{}, err
	}
	to, err := chooseKeyword(args[2], storageUnits, "BYTES")
	if err != nil {
		return Value{}, err
	}
	bytes := float64(uint32(args[0].Int())) * unitSize(from)
	if to == "BYTES" {
		to = fittingUnit(bytes)
	}
	return Str(inUnit(bytes, to)), nil
}

// FormatBytes returns an amount of storage as F$CUNITS does, such as 1.50GB.
func FormatBytes(bytes int64) string { return inUnit(float64(bytes), fittingUnit(float64(bytes))) }

func inUnit(bytes float64, unit string) string {
	return strings.TrimSuffix(fmt.Sprintf("%.2f", bytes/unitSize(unit)), ".00") + unit
}

func fittingUnit(bytes float64) string {
	for _, unit := range []string{"TB", "GB", "MB", "KB"} {
		if bytes >= unitSize(unit) {
			return unit
		}
	}
	return "B"
}
