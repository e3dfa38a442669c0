package uaf

import (
	"dclsh/executive/status"
	"dclsh/executive/store"
)

// Attributes is a set of the attributes of an identifier, or of an account's hold
// on one. They are recorded, and change no decision about access.
type Attributes uint8

// The attributes, with the values that OpenVMS gives them.
const (
	Resource     Attributes = 1 << 0
	Dynamic      Attributes = 1 << 1
	NoAccess     Attributes = 1 << 2
	Subsystem    Attributes = 1 << 3
	HolderHidden Attributes = 1 << 5
	NameHidden   Attributes = 1 << 6
)

// A Grant is an account's hold on an identifier.
type Grant struct {
	Attributes Attributes `json:"attributes,omitzero"`
	// Order is higher for each later holder of the identifier.
	Order int `json:"order,omitzero"`
}

func (a *Account) setGrant(id ID, grant Grant) {
	if a.Grants == nil {
		a.Grants = map[ID]Grant{}
	}
	a.Grants[id] = grant
}

// An attributeRecord is kept for each identifier that has attributes.
type attributeRecord struct {
	Value      ID         `json:"value"`
	Attributes Attributes `json:"attributes"`
}

const attributeRecords store.Table[attributeRecord] = "uaf.attributes"

// Attributes returns the attributes of the identifier with this value.
func (f *File) Attributes(id ID) Attributes {
	f.mu.RLock()
	defer f.mu.RUnlock()
	return f.attributes[id]
}

// HeldAttributes returns those attributes of an identifier that were granted with it to an account.
func (f *File) HeldAttributes(a Account, id ID) Attributes {
	return a.Grants[id].Attributes & f.Attributes(id)
}

// ChangeAttributes stores what change makes of an identifier's attributes. Given the
// name of a holder, it changes that account's hold on the identifier instead.
func (f *File) ChangeAttributes(identifier, holder string, change func(Attributes) Attributes) error {
	if holder != "" {
		return f.Modify(holder, func(a *Account) error {
			id, _ := f.Value(identifier)
			if !a.Holds(id) {
				return status.NOSUCHID
			}
			grant := a.Grants[id]
			grant.Attributes = change(grant.Attributes) & f.Attributes(id)
			a.setGrant(id, grant)
			return nil
		})
	}
	return f.edit(func(e *edit) error {
		id, found := f.Value(identifier)
		if !found {
			return status.NOSUCHID
		}
		return e.putAttributes(id, change(f.Attributes(id)))
	})
}

func (e *edit) putAttributes(id ID, set Attributes) error {
	key := store.NumberKey(uint64(id))
	if set == 0 {
		e.then(func() { delete(e.file.attributes, id) })
		return attributeRecords.Delete(e.tx, key)
	}
	e.then(func() { e.file.attributes[id] = set })
	return attributeRecords.Put(e.tx, key, attributeRecord{id, set})
}
