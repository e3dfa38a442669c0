// Code generated from messages/compilers.tsv by generate.go. DO NOT EDIT.

package status

// FacilityLINK is the facility LINK.
const FacilityLINK Facility = 0x064

// FacilityCC is the facility CC.
const FacilityCC Facility = 0x0B9

// FacilityCXX is the facility CXX.
const FacilityCXX Facility = 0x5F6
