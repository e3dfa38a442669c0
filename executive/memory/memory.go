// Package memory holds the values that the memory services of package executive
// take: addresses, regions and page protections. No code runs from a process's
// pages; they are there for those services, and for EXAMINE and DEPOSIT.
package memory

// An Address is a virtual address.
type Address uint64

// PageSize is the size of a page in bytes, as on Alpha.
const PageSize = 8192

// A Region is a part of the address space that grows from one end.
type Region uint8

// The regions.
const (
	// Program is P0, which grows upwards from [ProgramBase].
	Program Region = iota
	// Control is P1, which grows downwards from [SystemBase].
	Control
	// Program64 is P2, which grows upwards from [Program64Base].
	Program64
)

// The layout of the address space.
const (
	ProgramBase Address = 0x00010000
	SystemBase  Address = 0x80000000
	// Program64Base is the first address that needs more than 32 bits. System space
	// lies below it, and also above the end of P2.
	Program64Base Address = 1 << 32
)

// A Range is the addresses from First to Last, both included.
type Range struct{ First, Last Address }

// None is the address that a service returns at both ends of a range when it
// has changed no page.
const None = ^Address(0)
