package status

import (
	"fmt"
	"strconv"
	"strings"
)

// Parts selects the parts of a message that are shown, as SET MESSAGE does.
// The bits are those of the MSGMASK process item.
type Parts uint8

// The parts of a message.
const (
	TextPart Parts = 1 << iota
	IdentPart
	SeverityPart
	FacilityPart

	AllParts = TextPart | IdentPart | SeverityPart | FacilityPart
)

// Message is the wording of one condition.
type Message struct {
	Status   Status
	Facility string
	Ident    string
	Text     string // Directives such as !AS are not yet filled in.
}

// Format returns the chosen parts of m as one line.
func (m Message) Format(parts Parts) string { return m.format('%', parts) }

func (m Message) format(lead byte, parts Parts) string {
	var codes []string
	if parts&FacilityPart != 0 {
		codes = append(codes, m.Facility)
	}
	if parts&SeverityPart != 0 {
		codes = append(codes, m.Status.Severity().Letter())
	}
	if parts&IdentPart != 0 {
		codes = append(codes, m.Ident)
	}
	switch {
	case len(codes) == 0 && parts&TextPart == 0:
		return ""
	case len(codes) == 0:
		return capitalise(m.Text)
	case parts&TextPart == 0:
		return string(lead) + strings.Join(codes, "-")
	}
	return string(lead) + strings.Join(codes, "-") + ", " + m.Text
}

func capitalise(text string) string {
	if text == "" || text[0] < 'a' || text[0] > 'z' {
		return text
	}
	return string(text[0]-'a'+'A') + text[1:]
}

// expand fills in the few formatting directives that message texts use. One
// that has no argument left stays as it is written, as on OpenVMS.
func expand(text string, args []any) string {
	var out strings.Builder
	last := ""
	for {
		before, after, found := strings.Cut(text, "!")
		out.WriteString(before)
		if !found {
			return out.String()
		}
		directive := after[:min(2, len(after))]
		switch {
		case strings.HasPrefix(directive, "/"):
			directive = "/"
			out.WriteByte('\n')
		case strings.HasPrefix(directive, "_"):
			directive = "_"
			out.WriteByte('\t')
		case directive == "%S" && last != "":
			if last != "1" {
				out.WriteByte('s')
			}
		case len(args) > 0 && strings.Contains("AS UL SL XL XW XB XH", directive) && len(directive) == 2:
			last, args = formatArgument(directive, args[0]), args[1:]
			out.WriteString(last)
		default:
			out.WriteString("!" + directive)
		}
		text = after[len(directive):]
	}
}

func formatArgument(directive string, arg any) string {
	if directive == "AS" {
		return fmt.Sprint(arg)
	}
	// The %d verb reaches the number behind a type that has a String method.
	decimal := fmt.Sprintf("%d", arg)
	number, err := strconv.ParseInt(decimal, 10, 64)
	if err != nil {
		return fmt.Sprint(arg)
	}
	switch directive {
	case "XB":
		return fmt.Sprintf("%02X", uint8(number))
	case "XW":
		return fmt.Sprintf("%04X", uint16(number))
	case "XL":
		return fmt.Sprintf("%08X", uint32(number))
	case "XH":
		return fmt.Sprintf("%016X", uint64(number))
	}
	return decimal
}
