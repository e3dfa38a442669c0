package rms

import (
	"context"

	"dclsh/executive/device"
	"dclsh/executive/rms/internal/keyedfile"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

// Organization returns how the file's records are arranged.
func (f *File) Organization() keyed.Organization { return f.organization }

// Layout returns the record format and the keys of an indexed or relative file,
// and the zero Layout for a sequential one. The caller must not change the keys.
//
// A damaged file can be opened for reading, so that it can be copied. This then
// gives the error, as the reading of any record does.
func (f *File) Layout() (layout keyed.Layout, err error) {
	if f.keyed == nil {
		return layout, nil
	}
	err = f.useKeyed(status.RER, func(h *keyedfile.Handle) error {
		layout = h.Layout()
		return nil
	})
	return layout, err
}

// useKeyed calls use with an indexed or relative file, and gives IOP for any other.
func (f *File) useKeyed(otherwise status.Status, use func(*keyedfile.Handle) error) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	switch {
	case f.released:
		return status.IVCHAN
	case f.keyed == nil:
		return status.IOP
	case f.keyed.handle == nil:
		return f.keyed.damage
	}
	if err := use(f.keyed.handle); err != nil {
		return hostError(err, otherwise)
	}
	return nil
}

// changeKeyed is useKeyed for a function that changes a record.
func (f *File) changeKeyed(change func(*keyedfile.Handle) error) error {
	return f.useKeyed(status.WER, func(h *keyedfile.Handle) error {
		err := f.keyed.noteChange(change(h))
		f.arrangeFlush()
		return err
	})
}

// SelectKey chooses the key that Find searches and Rewind goes to the start of.
// At first it is 0. They give KRF if there is no such key.
func (f *File) SelectKey(number int) {
	_ = f.useKeyed(status.RER, func(h *keyedfile.Handle) error {
		h.SelectKey(number)
		return nil
	})
}

// Rewind makes the first record of the selected key the next to be read. It
// gives IOP for a sequential file.
func (f *File) Rewind(context.Context) error {
	return f.useKeyed(status.RER, (*keyedfile.Handle).Rewind)
}

// Find reads a record and makes it the current one, or gives RNF. Get then goes
// on from it, in the order of the key that was searched. A sequential file has
// only the match [keyed.Next], and gives RAC for any other.
//
// In a file that is open for Update and shared, the record is locked until the
// next operation. A record that another has locked gives RLK.
func (f *File) Find(ctx context.Context, search keyed.Search) (record string, err error) {
	switch {
	case f.keyed == nil && search.Match == keyed.Next:
		return f.Get(ctx)
	case f.keyed == nil, search.Match > keyed.Next:
		return "", status.RAC
	}
	for {
		var freed <-chan struct{}
		err = f.useKeyed(status.RER, func(h *keyedfile.Handle) (err error) {
			record, err = h.Find(search)
			freed = h.Freed()
			return err
		})
		if err != status.RLK || !search.Wait {
			return record, err
		}
		if err := waitFor(ctx, freed); err != nil {
			return "", err
		}
	}
}

func waitFor(ctx context.Context, event <-chan struct{}) error {
	defer device.Waiting(ctx)()
	select {
	case <-event:
	case deliver := <-device.ASTs(ctx):
		deliver() // The caller tries again.
	case <-ctx.Done():
	}
	return context.Cause(ctx)
}

// Insert is Put. It also reports whether the record shares the value of a key with another.
func (f *File) Insert(ctx context.Context, record string) (duplicate bool, err error) {
	if f.keyed == nil {
		return false, f.Put(ctx, record)
	}
	err = f.changeKeyed(func(h *keyedfile.Handle) (err error) {
		duplicate, err = h.Insert(record)
		return err
	})
	return duplicate, err
}

// Replace is Update. It also reports whether a key has changed to a value that another record has.
func (f *File) Replace(ctx context.Context, record string) (duplicate bool, err error) {
	if f.keyed == nil {
		return false, f.Update(ctx, record)
	}
	err = f.changeKeyed(func(h *keyedfile.Handle) (err error) {
		duplicate, err = h.Replace(record)
		return err
	})
	return duplicate, err
}

// Delete removes the current record of an indexed or relative file. It gives IOP for a sequential one.
func (f *File) Delete(context.Context) error { return f.changeKeyed((*keyedfile.Handle).Delete) }

// Verify examines all of an indexed or relative file, and returns how many
// records each key has. Its writers wait meanwhile.
func (f *File) Verify(ctx context.Context) (counts []int, err error) {
	err = f.useKeyed(status.RER, func(h *keyedfile.Handle) (err error) {
		counts, err = h.Verify(ctx)
		return err
	})
	return counts, err
}
