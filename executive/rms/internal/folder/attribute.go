package folder

import (
	"cmp"
	"io/fs"
	"os"

	"golang.org/x/sys/unix"
)

const (
	// usualAttribute is room for nearly every extended attribute.
	usualAttribute = 384
	// maxAttribute is the most that Linux keeps in one.
	maxAttribute = 64 << 10
)

// Attribute returns an extended attribute of an entry, or nil if it has none
// or the file system keeps none.
func (f *Folder) Attribute(name, attribute string) (value []byte, err error) {
	if f.faults.NoAttributes {
		return nil, nil
	}
	err = f.despiteMode(name, func() (err error) {
		if f.boundary == nil {
			path := f.entry(name)
			value, err = readAttribute(func(room []byte) (int, error) { return unix.Lgetxattr(path, attribute, room) })
			return err
		}
		return f.withDescriptor(name, func(fd int) (err error) {
			value, err = descriptorAttribute(fd, attribute)
			return err
		})
	})
	return value, err
}

// FileAttribute is Attribute for a file of the folder that is open.
func (f *Folder) FileAttribute(file *os.File, attribute string) ([]byte, error) {
	if f.faults.NoAttributes {
		return nil, nil
	}
	return descriptorAttribute(int(file.Fd()), attribute)
}

func descriptorAttribute(fd int, attribute string) ([]byte, error) {
	return readAttribute(func(room []byte) (int, error) { return unix.Fgetxattr(fd, attribute, room) })
}

func readAttribute(get func(room []byte) (int, error)) ([]byte, error) {
	room := make([]byte, usualAttribute)
	size, err := get(room)
	if err == unix.ERANGE {
		room = make([]byte, maxAttribute)
		size, err = get(room)
	}
	switch err {
	case nil:
		return room[:size], nil
	case noSuchAttribute, unix.ENOTSUP:
		return nil, nil
	}
	return nil, err
}

// SetAttribute sets an extended attribute of an entry.
func (f *Folder) SetAttribute(name, attribute string, value []byte) error {
	if f.faults.NoAttributes {
		return unix.ENOTSUP
	}
	return f.despiteMode(name, func() error {
		if f.boundary == nil {
			return unix.Lsetxattr(f.changing(name), attribute, value, 0)
		}
		return f.withDescriptor(name, func(fd int) error { return unix.Fsetxattr(fd, attribute, value, 0) })
	})
}

// SetFileAttribute is SetAttribute for a file of the folder that is open.
func (f *Folder) SetFileAttribute(file *os.File, attribute string, value []byte) error {
	if f.faults.NoAttributes {
		return unix.ENOTSUP
	}
	return unix.Fsetxattr(int(file.Fd()), attribute, value, 0)
}

func (f *Folder) removeAttribute(name, attribute string) error {
	return f.despiteMode(name, func() error {
		if f.boundary == nil {
			return unix.Lremovexattr(f.changing(name), attribute)
		}
		return f.withDescriptor(name, func(fd int) error { return unix.Fremovexattr(fd, attribute) })
	})
}

// despiteMode calls try again, with the owner's permissions widened for the
// moment, if the file's own protection keeps its attributes out of reach.
func (f *Folder) despiteMode(name string, try func() error) error {
	const readWrite fs.FileMode = 0o600
	err := try()
	if err != unix.EACCES {
		return err
	}
	st, statErr := f.Lstat(name)
	if statErr != nil || st.Kind() == Symlink || st.FileMode()&readWrite == readWrite {
		return err
	}
	if f.Chmod(name, uint32(st.Mode)|uint32(readWrite)) != nil {
		return err
	}
	return cmp.Or(try(), f.Chmod(name, uint32(st.Mode)))
}
