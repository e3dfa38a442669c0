package rms

import (
	"errors"
	"syscall"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/status"
)

func directoryNotFound() error { return status.DNF.With().Because(status.NOSUCHFILE) }

// hostError returns the condition for the failure of a host call. One that RMS
// has no word for becomes otherwise, with the host's own text as the cause.
func hostError(err error, otherwise status.Status) error {
	if err == nil {
		return nil
	}
	err = listError(err)
	errno, fromHost := errors.AsType[syscall.Errno](err)
	if !fromHost {
		return err
	}
	switch errno {
	case syscall.ENOENT, syscall.ENOTDIR:
		return status.FNF
	case syscall.EACCES, syscall.EPERM:
		return status.PRV
	case syscall.EEXIST:
		return status.FEX
	case syscall.ENOSPC, syscall.EDQUOT, syscall.EFBIG:
		return status.FUL
	case syscall.EROFS:
		return status.WLK
	case syscall.ENAMETOOLONG, syscall.EILSEQ:
		return status.FNM
	case syscall.ENOTEMPTY:
		return otherwise.With().Because(status.DIRNOTEMPTY)
	case syscall.EMFILE, syscall.ENFILE:
		return otherwise.With().Because(status.NOIOCHAN)
	case syscall.EPIPE:
		return otherwise.With().Because(status.NOREADER)
	}
	return otherwise.With().Because(status.HOSTERR.With(errno.Error()))
}

// folderError is hostError for a path that should lead to a folder.
func folderError(err error) error {
	err = hostError(err, status.ACC)
	if errors.Is(err, status.FNF) {
		return directoryNotFound()
	}
	return err
}

// listError turns a failure to reach or list a folder into its condition, and leaves others alone.
func listError(err error) error {
	if failure, ok := err.(folder.ListError); ok {
		return folderError(failure.Cause)
	}
	return err
}

func firstError(errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}
