package executive

import "dclsh/executive/status"

// A CreationItem is one entry of $CREPRC's item list, which OpenVMS reserves for
// its own use. The codes are those of $PRCDEF.
//
//	0       LISTEND ends the list.
//	1, 2    PGFLCHAR and PGFLINDEX choose a page file. They mean nothing here, as the host does the paging.
//	3 to 5  INPUT_ATT, OUTPUT_ATT and ERROR_ATT give UNSUPPORTED: the streams' names take no attributes.
//	6       CLASS gives UNSUPPORTED: there are no security classifications.
//	7 to 9  The SSLOG items give UNSUPPORTED: calls of services are not logged.
//
// Any other code gives BADITMCOD.
type CreationItem struct {
	Code  uint16
	Value uint32
}

// checkItems checks the item list and the home RAD. Every node has the one RAD 0.
func (spec *Spec) checkItems() error {
	const listEnd, lastPageFileItem, lastItem = 0, 2, 9
	if spec.Flags.Has(UseHomeRAD) && spec.HomeRAD != 0 {
		return status.BADRAD
	}
	for _, item := range spec.Items {
		switch {
		case item.Code == listEnd:
			return nil
		case item.Code > lastItem:
			return status.BADITMCOD
		case item.Code > lastPageFileItem:
			return status.UNSUPPORTED
		}
	}
	return nil
}
