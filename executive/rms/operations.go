package rms

import (
	"sync"
	"sync/atomic"
)

// operationCounts holds an *atomic.Int64 for each device that has had a file open.
type operationCounts struct{ byDevice sync.Map }

func (c *operationCounts) of(device string) *atomic.Int64 {
	count, found := c.byDevice.Load(device)
	if !found {
		count, _ = c.byDevice.LoadOrStore(device, new(atomic.Int64))
	}
	return count.(*atomic.Int64)
}

// Operations returns how many reads and writes the files of a device, such as
// DKA100:, have had since the system started.
func (s *System) Operations(device string) int64 {
	if count, found := s.operations.byDevice.Load(device); found {
		return count.(*atomic.Int64).Load()
	}
	return 0
}

// A fileMeter is a [meter] that also counts the operations of the file's device.
type fileMeter struct {
	meter
	operations *atomic.Int64
}

func (f *File) newMeter() fileMeter {
	return fileMeter{meter{f.process}, f.process.system.operations.of(f.entry.Volume().Device)}
}

func (m fileMeter) CountDiskIO() {
	m.process.owner.CountIO(true)
	m.operations.Add(1)
}
