// Code generated from messages/services.tsv by generate.go. DO NOT EDIT.

package status

// BADITMCOD is "specified item code is invalid or out-of-range".
const BADITMCOD Status = 0x00002510

// BADRAD is "bad RAD specified".
const BADRAD Status = 0x00002DF8
