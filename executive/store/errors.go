package store

import (
	"errors"
	"syscall"

	bolterrors "go.etcd.io/bbolt/errors"

	"dclsh/executive/internal/boltfile"
	"dclsh/executive/status"
)

// failure words err, which may be nil, as a fault of the database at path.
func failure(path string, err error) error {
	switch {
	case err == nil:
		return nil
	case err == status.DBDAMAGED, err == status.DBNEWER:
		return status.Of(err).With(path)
	case errors.Is(err, bolterrors.ErrVersionMismatch):
		return status.DBNEWER.With(path)
	case errors.Is(err, bolterrors.ErrInvalid), errors.As(err, new(boltfile.Damage)):
		return status.DBDAMAGED.With(path)
	case errors.Is(err, bolterrors.ErrTimeout):
		return status.DBBUSY.With(path)
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT):
		return status.DBERROR.With(path).Because(status.DEVICEFULL)
	}
	return status.DBERROR.With(path).Because(err)
}
