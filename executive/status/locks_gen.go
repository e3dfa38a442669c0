// Code generated from messages/locks.tsv by generate.go. DO NOT EDIT.

package status

// IVBUFLEN is "invalid buffer length".
const IVBUFLEN Status = 0x0000034C

// NOTQUEUED is "request not queued".
const NOTQUEUED Status = 0x000009B8

// VALNOTVALID is "value block is not valid".
const VALNOTVALID Status = 0x000009F0

// DEADLOCK is "deadlock detected".
const DEADLOCK Status = 0x00000E0A

// EXDEPTH is "exceeded allowed depth".
const EXDEPTH Status = 0x00000E1A

// CANCELGRANT is "cannot cancel a granted lock".
const CANCELGRANT Status = 0x00000E2A

// IVLOCKID is "invalid lock ID".
const IVLOCKID Status = 0x00002124

// SUBLOCKS is "cannot dequeue a lock with sublocks".
const SUBLOCKS Status = 0x0000212C

// PARNOTGRANT is "parent lock must be granted".
const PARNOTGRANT Status = 0x00002134

// CVTUNGRANT is "cannot convert an ungranted lock".
const CVTUNGRANT Status = 0x0000213C

// NOSYSLCK is "operation requires SYSLCK privilege".
const NOSYSLCK Status = 0x000028F4

// LOCKNOTHELD is "this process holds no !AS lock named !AS".
const LOCKNOTHELD Status = 0x08DCA400

// NODELOCK is "lock !AS binds only node !AS, not the rest of the cluster".
const NODELOCK Status = 0x08DCA40B

// NOLOCKS is "no locks found".
const NOLOCKS Status = 0x08DCA413
