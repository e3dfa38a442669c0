package host

// InReserve reports whether a descriptor is among the last eighth of those that
// [DescriptorLimit] allows, which are kept for logins. The host gives out the
// lowest that is free, so whoever gets one for a job knows that the rest are
// taken, and must close it.
func InReserve(descriptor int) bool {
	const alwaysAmple = 32 // Spares the usual case a system call.
	return descriptor >= alwaysAmple && descriptor >= DescriptorLimit()/8*7
}
