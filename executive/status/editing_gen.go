// Code generated from messages/editing.tsv by generate.go. DO NOT EDIT.

package status

// FacilityEDT is the facility EDT.
const FacilityEDT Facility = 0x085

// FacilityMESSAGE is the facility MESSAGE.
const FacilityMESSAGE Facility = 0x097

// EDTNOEXIT is "the commands ended without EXIT, so the changes were not saved".
const EDTNOEXIT Status = 0x00858F00

// MSGBADLINE is "!AS, at line !UL of !AS".
const MSGBADLINE Status = 0x00978F02

// MSGNOSOURCE is "an image from OpenVMS cannot be read; put its source beside it as !AS".
const MSGNOSOURCE Status = 0x00978F0A
