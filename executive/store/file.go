package store

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"

	"dclsh/executive/internal/boltfile"
)

// create makes an empty database that appears at path whole or not at all.
func create(path string, durability Durability) error {
	draft, err := os.CreateTemp(filepath.Dir(path), filepath.Base(path)+".*")
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	_, err = draft.Write(boltfile.Empty([4]byte{}))
	if err := errors.Join(err, syncAndClose(draft, durability)); err != nil {
		return err
	}
	if err := os.Rename(draft.Name(), path); err != nil {
		return err
	}
	folder, err := os.Open(filepath.Dir(path))
	if err != nil {
		return err
	}
	return syncAndClose(folder, durability)
}

func syncAndClose(f *os.File, durability Durability) error {
	if durability == Throwaway {
		return f.Close()
	}
	return errors.Join(f.Sync(), f.Close())
}

// inspect calls check with the file at path and its latest header, if both headers are sound.
func inspect(path string, check func(*os.File, boltfile.Header) error) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	header, err := boltfile.ReadHeader(f)
	if err != nil {
		return err
	}
	return check(f, header)
}

func checkPages(f *os.File, header boltfile.Header) error {
	return boltfile.CheckPages(context.Background(), f, header, math.MaxInt)
}
