package names

import (
	"fmt"
	"strconv"
	"strings"

	"dclsh/executive/device"
	"dclsh/executive/logical"
	"dclsh/executive/security"
)

// visible keeps what another user has defined from reaching a terminal as control codes.
func visible(text string) string {
	shown := []byte(text)
	for i, c := range shown {
		if c < ' ' {
			shown[i] = '.'
		}
	}
	return device.Printable(string(shown))
}

// nameLines lays out one definition. With no table it is an entry of a listing.
func (d *display) nameLines(n *logical.Name, level int, t *logical.Table) []string {
	lead, trail := "  ", ""
	if t != nil {
		lead, trail = "   ", " ("+t.Name()+")"
	}
	if level > 0 {
		lead = fmt.Sprintf("%-3d", level)
	}
	first := lead + `"` + visible(n.Name) + `"`
	if tags := d.nameTags(n); len(tags) > 0 {
		first += " [" + strings.Join(tags, ",") + "]"
	}
	if len(n.Values) == 0 {
		return []string{first + " " + d.valueText(logical.Value{Attributes: logical.Terminal}) + trail}
	}
	lines := []string{first + " " + d.valueText(n.Values[0]) + trail}
	for _, value := range n.Values[1:] {
		lines = append(lines, "\t"+d.valueText(value))
	}
	return lines
}

func (d *display) nameTags(n *logical.Name) (tags []string) {
	if d.full || d.hasAlias(n) {
		tags = append(tags, n.Mode.String())
	}
	if d.full {
		tags = append(tags, attributeTags(n.Attributes)...)
	}
	if n.IsTable() {
		tags = append(tags, "table")
	}
	return tags
}

// hasAlias reports whether n's table has its name at another access mode too.
func (d *display) hasAlias(n *logical.Name) bool {
	for _, t := range d.tables {
		if t.Find(n.Name, n.Mode) == n {
			return t.Find(n.Name, d.mode) != n || n.Mode > security.Kernel && t.Find(n.Name, n.Mode-1) != nil
		}
	}
	return false
}

func (d *display) valueText(value logical.Value) string {
	text := `= "` + visible(value.Text) + `"`
	if d.full && value.Attributes != 0 {
		text += " [" + strings.Join(attributeTags(value.Attributes), ",") + "]"
	}
	return text
}

func attributeTags(set logical.Attributes) (tags []string) {
	for _, a := range attributeNames {
		if set.Has(a.attribute) {
			tags = append(tags, strings.ToLower(a.keyword))
		}
	}
	return tags
}

// tableLines lays out the heading of a table.
func (d *display) tableLines(t *logical.Table) []string {
	heading, info := "("+t.Name()+")", t.Info()
	if !d.full {
		return []string{heading}
	}
	heading += "\t[" + info.Mode.String() + "]"
	switch {
	case info.System:
		heading += "  [shareable,system]"
	case info.Group:
		heading += "  [shareable,group]"
	case info.Shareable:
		heading += "  [shareable]"
	}
	if info.Quota > 0 {
		heading += fmt.Sprintf("  [Quota=(%d,%d)]", info.Remaining, info.Quota)
	}
	if !info.Shareable {
		return []string{heading, "\t\t\t[no protection information]"}
	}
	var access []string
	for category := range security.World + 1 {
		access = append(access, info.Protection.Of(category).Format(security.TableLetters))
	}
	return []string{heading, fmt.Sprintf("\t\t\t[Protection=(%s)]  [Owner=%s]", strings.Join(access, ","), d.ownerText(info))}
}

func (d *display) ownerText(info logical.TableInfo) string {
	switch accounts := d.Site().Accounts; {
	case info.Group:
		return "[" + strconv.FormatUint(uint64(info.Owner.Group()), 8) + ",*]"
	case accounts != nil:
		return accounts.FormatUIC(info.Owner)
	}
	return info.Owner.String()
}
