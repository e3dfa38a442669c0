// Code generated from messages/devices.tsv by generate.go. DO NOT EDIT.

package status

// FacilityMOUNT is the facility MOUNT.
const FacilityMOUNT Facility = 0x072

// FacilityDISM is the facility DISM.
const FacilityDISM Facility = 0x073

// FacilityINIT is the facility INIT.
const FacilityINIT Facility = 0x075

// MOUNTED is "!AS mounted on !AS".
const MOUNTED Status = 0x0072A003

// DeviceAllocated is "!AS allocated".
const DeviceAllocated Status = 0x0003DDE3

// NODEFINE is "defining a device needs the identifier HOST$ACCESS".
const NODEFINE Status = 0x08DC8A04

// DEVNAME is "!AS cannot name a disk or tape; use a name such as DKA100:, $1$DGA10: or MKA500:".
const DEVNAME Status = 0x08DC8A0A

// NODENAME is "!AS cannot name another node".
const NODENAME Status = 0x08DC8A12

// DEVEXISTS is "!AS is already the folder !AS; DELETE/DEVICE forgets it".
const DEVEXISTS Status = 0x08DC8A1A

// NOTFOLDER is "!AS is not a host folder".
const NOTFOLDER Status = 0x08DC8A22

// NOSHARE is "!AS is in the system's folder, and so cannot be shared".
const NOSHARE Status = 0x08DC8A2A

// LABELNAME is "invalid volume label "!AS"; use one to twelve letters, digits, $, _ and -".
const LABELNAME Status = 0x08DC8A32

// LABELINUSE is "the label !AS is that of !AS".
const LABELINUSE Status = 0x08DC8A3A

// HOSTDISK is "!AS is the host's own tree, which is always mounted for reading and writing".
const HOSTDISK Status = 0x08DC8A42

// HASLABEL is "the label of !AS is !AS".
const HASLABEL Status = 0x08DC8A4B

// NEEDLABEL is "give the volume's label, or /OVERRIDE=IDENTIFICATION".
const NEEDLABEL Status = 0x08DC8A52

// NODELABEL is "a node has no label".
const NODELABEL Status = 0x08DC8A5A

// DEVCREATED is "!AS is the folder !AS".
const DEVCREATED Status = 0x08DC8A63

// DEVDELETED is "!AS forgotten; its files are untouched".
const DEVDELETED Status = 0x08DC8A6B

// IRC is "illegal record encountered; VBN or record number = !UL".
const IRC Status = 0x0001857C

// NOTLINE is "the file holds lines, and cannot take a record with a line end or NUL in it while others have it open".
const NOTLINE Status = 0x08DC8A72
