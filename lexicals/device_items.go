package lexicals

import (
	"fmt"

	"dclsh/executive"
	"dclsh/executive/security"
	"dclsh/executive/vmstime"
)

// deviceSubject is the device that F$GETDVI was asked about, and who asked.
type deviceSubject struct {
	executive.Device
	env Env
}

type unit = *deviceSubject

const blockSize = 512

var deviceFacts = append(generalDeviceFacts, terminalFacts()...)

var generalDeviceFacts = []fact[unit]{
	{"DEVTYPE", "The model of a terminal, as in $DCDEF; 1 for a mailbox, 3 for NL:, and else 0.", unit.deviceType},
	{"TT_ACCPORNAM", "The host and port of an SSH client, for your own terminal.",
		func(d unit) Value { return accessPort(d.env.Process(), d.Name) }},
	{"EXISTS", "TRUE if there is such a device, and FALSE where any other item would fail.",
		func(unit) Value { return Bool(true) }},
	{"DEVNAM", "The name, with an underscore in front.", func(d unit) Value { return Str("_" + d.Name) }},
	{"FULLDEVNAM ALLDEVNAM", "The name, with that of the node in front.", unit.fullName},
	{"DISPLAY_DEVNAM", "The name, as SHOW DEVICES has it.", func(d unit) Value { return Str(d.Name) }},
	{"UNIT", "The unit number.", func(d unit) Value { return Int(int32(d.Unit())) }},
	{"DEVCLASS", "1 for a disk, 2 for a tape, 66 for a terminal, and 160 for any other.",
		func(d unit) Value { return Int(int32(d.Class)) }},
	{"DEVBUFSIZ", "The width of a terminal, the longest message of a mailbox, or else 512.",
		func(d unit) Value { return Int(int32(d.BufferSize)) }},
	{"DEVCHAR", "The characteristics, as the bits of $DEVDEF.", func(d unit) Value { return Int(d.characteristics()) }},
	{"DEVDEPEND", "The messages in a mailbox, or a terminal's page length in the top byte.", func(d unit) Value {
		return Int(int32(d.Mailbox.Messages | min(d.Screen.Height, 255)<<24))
	}},
	{"CONCEALED", "TRUE if a concealed logical name led to the device.",
		func(d unit) Value { return Bool(d.Concealed) }},
	{"PID", "The login that has a terminal, or the process that has allocated the device.", unit.owner},
	{"OWNUIC", "The owner's UIC.", func(d unit) Value { return Str(identifierText(d.env, int32(d.UIC))) }},
	{"VPROT", "The protection.", func(d unit) Value { return Str(d.Protection.Long(security.DeviceLetters)) }},
	{"HOST_NAME", "The name of the node.", func(d unit) Value { return Str(d.env.Process().System().Node()) }},
	{"AVL IDV ODV HOST_AVAIL", "TRUE: every device is available for input and output.",
		func(unit) Value { return Bool(true) }},
	{"REC", "TRUE for any device but a disk or a tape.", func(d unit) Value { return Bool(!d.HoldsFiles()) }},
	{"SHR", "TRUE for any device but a terminal or a tape.",
		func(d unit) Value { return Bool(!d.isTerminal() && !d.isTape()) }},

	{"DIR FOD", "TRUE for a disk or a tape.", func(d unit) Value { return Bool(d.HoldsFiles()) }},
	{"RND ODS5 HARDLINKS_SUPPORTED SPECIAL_FILES", "TRUE for a disk.", func(d unit) Value { return Bool(d.isDisk()) }},
	{"SDI SQD", "TRUE for a tape.", func(d unit) Value { return Bool(d.isTape()) }},
	{"MNT VOLUME_MOUNT_SYS", "TRUE if it is mounted.", func(d unit) Value { return Bool(d.Mount.Mounted) }},
	{"FOR", "TRUE after MOUNT/FOREIGN.", func(d unit) Value { return Bool(d.Mount.Foreign) }},
	{"ALL", "TRUE after ALLOCATE.", func(d unit) Value { return Bool(d.Mount.Holder != nil) }},
	{"MOUNTCNT MOUNTCNT_CLUSTER VOLCOUNT VOLNUMBER", "1 if it is mounted.",
		func(d unit) Value { return d.ofMounted(Int(1), Int(0)) }},
	{"ACPTYPE", "F11V5 for a disk, which is to say ODS-5.",
		func(d unit) Value { return d.ofDisk(Str("F11V5"), Str("ILLEGAL")) }},
	{"VOLNAM", "The label of the volume that is mounted.",
		func(d unit) Value { return d.ofMounted(Str(d.Label), Str("")) }},
	{"LOGVOLNAM", "Its logical name.", func(d unit) Value { return d.ofMounted(Str(d.Mount.LogicalName()), Str("")) }},
	{"ROOTDEVNAM", "The name of a disk.", func(d unit) Value { return d.ofDisk(d.fullName(), Str("")) }},
	{"MOUNT_TIME", "When it was mounted.", unit.mountTime},
	{"ALLOCLASS", "The allocation class in the name, or 0.", func(d unit) Value {
		var class int32
		_, _ = fmt.Sscanf(d.Name, "$%d$", &class) // Most names have none.
		return Int(class)
	}},
	{"MAXBLOCK VOLSIZE EXPSIZE", "The size of a disk in blocks, up to the greatest integer.",
		func(d unit) Value { return saturated(d.Volume.Total / blockSize) }},
	{"FREEBLOCKS", "Its free blocks, likewise.", func(d unit) Value { return saturated(d.Volume.Free / blockSize) }},
	{"CLUSTER VOLUME_EXTEND_QUANTITY", "The blocks by which a file grows.",
		func(d unit) Value { return saturated(d.Volume.Cluster / blockSize) }},
	{"MAXFILES", "The most files that the disk can hold.", func(d unit) Value { return saturated(d.Volume.MaxFiles) }},
	{"SWL", "TRUE if the disk is read-only.", func(d unit) Value { return Bool(d.Volume.ReadOnly) }},

	{"MBX", "TRUE for a device of the mailbox class.",
		func(d unit) Value { return Bool(d.Class == executive.MailboxClass) }},
	{"MAILBOX_INITIAL_QUOTA", "The size of a mailbox's buffer.",
		func(d unit) Value { return Int(int32(d.Mailbox.BufferQuota)) }},
	{"MAILBOX_BUFFER_QUOTA", "What is left of it.",
		func(d unit) Value { return Int(int32(max(d.Mailbox.BufferQuota-d.Mailbox.Bytes, 0))) }},
	{"OPCNT", "The messages read and written at a mailbox. It is not counted for other devices.",
		func(d unit) Value { return saturated(d.Mailbox.Operations) }},
	{"REFCNT", "The channels to a mailbox. It is not counted for other devices.",
		func(d unit) Value { return Int(int32(d.Mailbox.Channels)) }},

	{"TRM CCL", "TRUE for a terminal.", func(d unit) Value { return Bool(d.isTerminal()) }},
	{"TT_PAGE", "The lines on the screen.", func(d unit) Value { return Int(int32(d.Screen.Height)) }},
	{"TT_PHYDEVNAM", "The name of a terminal, or else empty.", func(d unit) Value {
		if !d.isTerminal() {
			return Str("")
		}
		return Str("_" + d.Name)
	}},

	{
		"DMT DUA ELG GEN NET OPR RCK RCT RTM SPL WCK VOLSETMEM MULTIPATH REMOTE_DEVICE SERVED_DEVICE " +
			"ALT_HOST_AVAIL CLIENT_DEVICE DFS_ACCESS SET_HOST_TERMINAL MT3_SUPPORTED MVSUPMSG MOUNTVER_ELIGIBLE " +
			"ERASE_ON_DELETE " +
			"NOHIGHWATER NOSHARE_MOUNTED NOCACHE_ON_VOLUME NOXFCCACHE_ON_VOLUME XFC_DEPOSING " +
			"WRITETHRU_CACHE_ENABLED ODS2_SUBSET0 " +
			"PROT_SUBSYSTEM_ENABLED ACCESSTIMES_RECORDED VOLUME_MOUNT_GROUP CLUSLOCK HBVS_MASTER_MEMBER " +
			"PATH_AVAILABLE PATH_NOT_RESPONDING PATH_POLL_ENABLED PATH_USER_DISABLED " +
			"SHDW_MASTER SHDW_MEMBER SHDW_CATCHUP_COPYING SHDW_MERGE_COPYING SHDW_FAILED_MEMBER " +
			"SHDW_MINIMERGE_ENABLE " +
			"LAN_LINK_UP LAN_LINK_STATE_VALID LAN_FULL_DUPLEX LAN_ALL_MULTICAST_MODE LAN_PROMISCUOUS_MODE " +
			"LAN_JUMBO_FRAMES_ENABLED LAN_AUTONEG_ENABLED " +
			"TT_ASIAN_MODE TT_CRFILL TT_CS_HANGUL TT_CS_HANYU TT_CS_HANZI TT_CS_KANA TT_CS_KANJI TT_CS_THAI " +
			"TT_DCL_MAILBX TT_LFFILL TT_MBXDSABL TT_MODHANGUP TT_MULTISESSION TT_OPER TT_PASSALL TT_SCRIPT",
		"FALSE: no device here has the feature.", func(unit) Value { return Bool(false) },
	},
	{
		"DEVCHAR2 DEVDEPEND2 DEVDEPEND3 DEVDEPEND4 DEVSTS STS ERRCNT QLEN TRANSCNT RECSIZ SECTORS " +
			"TRACKS CYLINDERS " +
			"SERIALNUM LOCKID MEDIA_ID HOST_COUNT MSCP_UNIT_NUMBER PREFERRED_CPU DEVICE_MAX_IO_SIZE " +
			"VOLCHAR VOLUME_WINDOW " +
			"VOLUME_SPOOLED_DEV_CNT VOLUME_PENDING_WRITE_ERR TOTAL_PATH_COUNT AVAILABLE_PATH_COUNT " +
			"MPDEV_AUTO_PATH_SW_CNT " +
			"MPDEV_MAN_PATH_SW_CNT LAN_SPEED TT_CHARSET SHDW_DEVICE_COUNT SHDW_MBR_COUNT SHDW_MBR_COPY_DONE " +
			"SHDW_MBR_MERGE_DONE " +
			"SHDW_MBR_READ_COST SHDW_SITE SHDW_STATUS SHDW_TIMEOUT SHDW_HBMM_RESET_COUNT",
		"0: the host does not tell, or has no such thing.", func(unit) Value { return Int(0) },
	},
	{
		"ACPPID DAPDEVNAM DEVICE_TYPE_NAME MEDIA_NAME MEDIA_TYPE NEXTDEVNAM DEVLOCKNAM HOST_TYPE ALT_HOST_NAME " +
			"ALT_HOST_TYPE " +
			"DRIVER_IMAGE_NAME ADAPTER_IDENT WWID FC_NODE_NAME FC_PORT_NAME FC_HBA_FIRMWARE_REV " +
			"SCSI_DEVICE_FIRMWARE_REV MT3_DENSITY " +
			"MPDEV_CURRENT_PATH PATH_SWITCH_FROM_TIME PATH_SWITCH_TO_TIME PREFERRED_CPU_BITMAP ERROR_RESET_TIME " +
			"VOLUME_RETAIN_MAX " +
			"VOLUME_RETAIN_MIN LAN_MAC_ADDRESS LAN_DEFAULT_MAC_ADDRESS LAN_PROTOCOL_NAME LAN_PROTOCOL_TYPE " +
			"SHDW_MASTER_NAME " +
			"SHDW_MASTER_MBR SHDW_NEXT_MBR_NAME SHDW_COPIER_NODE SHDW_READ_SOURCE SHDW_GENERATION SHDW_HBMM_RESET_TIME",
		"Empty: the host does not tell, or has no such thing.", func(unit) Value { return Str("") },
	},
}

func (d *deviceSubject) isDisk() bool     { return d.Class == executive.DiskClass }
func (d *deviceSubject) isTape() bool     { return d.Class == executive.TapeClass }
func (d *deviceSubject) isTerminal() bool { return d.Class == executive.TerminalClass }

func (d *deviceSubject) ofDisk(value, otherwise Value) Value {
	if d.isDisk() {
		return value
	}
	return otherwise
}

func (d *deviceSubject) fullName() Value { return Str(d.FullName) }

// ofMounted returns a fact about the volume of a disk or tape, while that is mounted.
func (d *deviceSubject) ofMounted(value, otherwise Value) Value {
	if d.Mount.Mounted {
		return value
	}
	return otherwise
}

func (d *deviceSubject) mountTime() Value {
	if d.Mount.MountedAt.IsZero() {
		return d.ofMounted(bootTime(node{Process: d.env.Process()}), Str(""))
	}
	return d.ofMounted(Str(vmstime.Format(d.Mount.MountedAt.In(d.env.Process().Location()))), Str(""))
}

func (d *deviceSubject) owner() Value {
	if d.Owner == 0 {
		return Str("")
	}
	return Str(d.Owner.String())
}

// characteristics returns the bits of $DEVDEF that the TRUE items stand for.
func (d *deviceSubject) characteristics() int32 {
	const (
		rec, ccl, trm, dir, sdi, sqd = 1 << 0, 1 << 1, 1 << 2, 1 << 3, 1 << 4, 1 << 5
		fod, shr, avl, mnt, mbx      = 1 << 14, 1 << 16, 1 << 18, 1 << 19, 1 << 20
		allocated, foreign, swl      = 1 << 23, 1 << 24, 1 << 25
		idv, odv, rnd                = 1 << 26, 1 << 27, 1 << 28
	)
	bits := int32(avl | idv | odv)
	switch {
	case d.isTerminal():
		return bits | rec | ccl | trm
	case d.isDisk():
		bits |= dir | fod | shr | rnd
	case d.isTape():
		bits |= dir | sdi | sqd | fod
	default:
		return bits | rec | shr | mbx
	}
	for bit, set := range map[int32]bool{
		mnt: d.Mount.Mounted, allocated: d.Mount.Holder != nil, foreign: d.Mount.Foreign, swl: d.Volume.ReadOnly,
	} {
		if set {
			bits |= bit
		}
	}
	return bits
}
