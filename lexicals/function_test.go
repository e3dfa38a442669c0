package lexicals

import (
	"strings"
	"testing"
)

func TestEveryFunctionOfOpenVMSIsThere(t *testing.T) {
	const v84 = `CONTEXT CSID CUNITS CVSI CVTIME CVUI DELTA_TIME DEVICE DIRECTORY EDIT ELEMENT ENVIRONMENT EXTRACT FAO
		FID_TO_NAME FILE_ATTRIBUTES GETDVI GETENV GETJPI GETQUI GETSYI IDENTIFIER INTEGER LENGTH LICENSE LOCATE LOGICAL
		MATCH_WILD MESSAGE MODE MULTIPATH PARSE PID PRIVILEGE PROCESS READLINK SEARCH SETPRV STRING SYMLINK_ATTRIBUTES
		TIME TRNLNM TYPE UNIQUE USER VERIFY`
	all := All()
	for name := range strings.FieldsSeq(v84) {
		if f, err := all.Find("F$" + name); err != nil || f.Name != "F$"+name {
			t.Errorf("F$%s: %v", name, err)
		}
	}
}

// An item that stood in two lists would get only the first answer.
func TestNoItemIsDeclaredTwice(t *testing.T) {
	for _, f := range All() {
		for _, arg := range f.Args {
			seen := map[string]bool{}
			for _, k := range arg.Keywords {
				if seen[k.Name] || (f.Name == "F$GETSYI" && hasWord(idleParameters, k.Name)) {
					t.Errorf("%s declares %s twice", f.Name, k.Name)
				}
				seen[k.Name] = true
			}
		}
	}
}
