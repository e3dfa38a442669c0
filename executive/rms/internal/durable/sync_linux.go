package durable

import "golang.org/x/sys/unix"

func syncFile(fd int) error { return unix.Fsync(fd) }

func syncFileSystem(fd int) error { return unix.Syncfs(fd) }
