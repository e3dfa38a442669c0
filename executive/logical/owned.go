package logical

// DefineOwned is [View.Define] for a name that belongs to some object, such as
// a mailbox. The function that it returns deletes the name on the system's own
// authority, unless the name has been redefined or is in a private table.
func (v *View) DefineOwned(table string, n Name) (undo func(), err error) {
	t, err := v.writable(table)
	if err != nil {
		return nil, err
	}
	if _, err := v.Define(table, n); err != nil {
		return nil, err
	}
	defined := t.Find(n.Name, max(n.Mode, t.mode))
	return func() {
		if t.shareable && defined != nil && t.Find(n.Name, defined.Mode) == defined {
			t.remove(n.Name, defined.Mode)
		}
	}, nil
}

// PresetOwned is [System.Preset] for a name that belongs to some object, such as
// a volume. The function that it returns deletes it, unless it has been redefined.
func (s *System) PresetOwned(n Name) (undo func()) {
	s.Preset(n)
	defined := s.table.Find(n.Name, n.Mode)
	return func() {
		if s.table.Find(n.Name, n.Mode) == defined {
			s.table.remove(n.Name, n.Mode)
		}
	}
}
