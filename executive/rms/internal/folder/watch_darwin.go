package folder

// A watch is never made, as macOS does not tell at once which names have changed.
type watch struct{}

func newWatch(*Folder) *watch { return nil }

func (*watch) close() {}

func (*watch) drain(func(name string)) bool { return false }
