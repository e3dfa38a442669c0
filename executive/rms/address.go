package rms

// RecordAddress returns the byte at which the last record that was read starts.
// It is known only in a sequential file that is not in UTF-16.
func (f *File) RecordAddress() (offset int64, known bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.released || !f.isSequential() {
		return 0, false
	}
	return f.bytes.RecordAddress()
}
