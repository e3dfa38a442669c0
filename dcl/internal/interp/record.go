package interp

import (
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/device"
	"dclsh/executive/status"
)

// A Record is a compiled list of expressions whose values are joined, as WRITE
// joins them. It appends them to a buffer, and makes no string on the way.
type Record func(buffer []byte) ([]byte, error)

// Record compiles a list of expressions with commas between them.
func (c *Compiler) Record(text string) (Record, error) {
	items, stray, err := c.expressions(text)
	if err == nil && stray {
		err = status.SYMDEL
	}
	in := c.Interp
	return func(buffer []byte) ([]byte, error) {
		for i := range items {
			if template := items[i].template; template != nil {
				buffer = in.fill(buffer, template)
				continue
			}
			value, err := items[i].general()
			if err != nil {
				return nil, err
			}
			buffer = value.Append(buffer)
			if len(buffer) > device.MaxRecord {
				return nil, syntax.Overflow()
			}
		}
		return buffer, nil
	}, err
}

// Scratch returns an empty buffer that holds most records. It is good until the next command.
func (in *Interp) Scratch() []byte {
	if in.scratch == nil {
		in.scratch = make([]byte, 0, 256)
	}
	return in.scratch
}
