package devices

import (
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/logical"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

func allocate() interp.Verb {
	devices := deviceParam("The devices to try, in turn. A name with no unit, such as MK:, stands " +
		"for each that starts so.")
	devices.List = true
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "ALLOCATE", WasAbsent: true,
			Help: "Keeps a tape, or a disk that is dismounted, for this job until DEALLOCATE or the " +
				"end of the process.",
			Params: []cld.Param{
				devices,
				{Name: "logical-name", Kind: cld.LogicalName, Optional: true,
					Help: "A process logical name for the device that it got."},
			},
			Qualifiers: append([]cld.Qualifier{{Name: "LOG", Help: "/NOLOG leaves out the message of success."}},
				cld.Refuse("No device here has a model; give the first letters of its name.", "GENERIC")...),
			Example: `$ SET PROCESS/PRIVILEGES=CMKRNL
$ CREATE/DEVICE MUA0: []
$ ALLOCATE MU: TAPE
%DCL-I-ALLOC, _...MUA0: allocated`,
		},
		Run: runAllocate,
	}
}

func runAllocate(c *interp.Call) error {
	var refusal error = status.NOSUCHDEV
	for _, name := range c.Params(0) {
		for _, candidate := range chooseDevices(c, name.Text) {
			refusal = status.NOTFILEDEV
			if candidate.HoldsFiles() {
				refusal = c.Files().Allocate(candidate.Name)
			}
			if refusal == nil {
				return nameAllocated(c, &candidate)
			}
		}
	}
	return refusal
}

func nameAllocated(c *interp.Call, d *executive.Device) error {
	if name := logicalName(c, 1); name != "" {
		n := logical.NewName(name, security.Supervisor, d.FullName)
		if _, err := c.Process().Names().Define(logical.ProcessTable, n); err != nil {
			return err
		}
	}
	if !c.Negated("LOG") {
		c.Report(status.DeviceAllocated.With(d.FullName))
	}
	return nil
}

func deallocate() interp.Verb {
	device := deviceParam("The device, or a logical name for it.")
	device.Optional = true
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "DEALLOCATE", WasAbsent: true,
			Help:       "Gives up a device that ALLOCATE took.",
			Params:     []cld.Param{device},
			Qualifiers: []cld.Qualifier{{Name: "ALL", Positive: true, Help: "Gives up all that the process has."}},
			Example:    "$ DEALLOCATE/ALL",
		},
		Run: func(c *interp.Call) error {
			switch named := strings.TrimSpace(c.Param(0)) != ""; {
			case named && c.Has("ALL"):
				return status.CONFLICT.With()
			case c.Has("ALL"):
				c.Files().DeallocateAll()
				return nil
			case !named:
				return status.INSFPRM.With()
			}
			found, err := findVolume(c, c.Param(0))
			if err != nil {
				return err
			}
			return c.Files().Deallocate(found.Name)
		},
	}
}
