package lexicals

import (
	"dclsh/executive"
	"dclsh/executive/rms"
	"dclsh/executive/security"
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
	{"EXISTS", "TRUE if there is such a device, and FALSE where any other item would fail.",
		func(unit) Value { return Bool(true) }},
	{"DEVNAM", "The name, with an underscore in front.", func(d unit) Value { return Str("_" + d.Name) }},
	{"FULLDEVNAM ALLDEVNAM", "The name, with that of the node in front.", unit.fullName},
	{"DISPLAY_DEVNAM", "The name, as SHOW DEVICES has it.", func(d unit) Value { return Str(d.Name) }},
	{"UNIT", "The unit number.", func(d unit) Value { return Int(int32(d.Unit())) }},
	{"DEVCLASS", "1 for the disk, 66 for a terminal, and 160 for any other.",
		func(d unit) Value { return Int(int32(d.Class)) }},
	{"DEVBUFSIZ", "The width of a terminal, the longest message of a mailbox, or else 512.",
		func(d unit) Value { return Int(int32(d.BufferSize)) }},
	{"DEVCHAR", "The characteristics, as the bits of $DEVDEF.", func(d unit) Value { return Int(d.characteristics()) }},
	{"DEVDEPEND", "The messages in a mailbox, or a terminal's page length in the top byte.", func(d unit) Value {
		return Int(int32(d.Mailbox.Messages | min(d.Screen.Height, 255)<<24))
	}},
	{"CONCEALED", "TRUE if a concealed logical name led to the device.",
		func(d unit) Value { return Bool(d.Concealed) }},
	{"PID", "The login that has a terminal, or else empty.", unit.owner},
	{"OWNUIC", "The owner's UIC.", func(d unit) Value { return Str(identifierText(d.env, int32(d.UIC))) }},
	{"VPROT", "The protection.", func(d unit) Value { return Str(d.Protection.Long(security.DeviceLetters)) }},
	{"HOST_NAME", "The name of the node.", func(d unit) Value { return Str(d.env.Process().System().Node()) }},
	{"AVL IDV ODV HOST_AVAIL", "TRUE: every device is available for input and output.",
		func(unit) Value { return Bool(true) }},
	{"REC", "TRUE for any device but the disk.", func(d unit) Value { return Bool(!d.isDisk()) }},
	{"SHR", "TRUE for any device but a terminal.", func(d unit) Value { return Bool(!d.isTerminal()) }},

	{"DIR FOD MNT RND ODS5 HARDLINKS_SUPPORTED SPECIAL_FILES VOLUME_MOUNT_SYS", "TRUE for the disk.",
		func(d unit) Value { return Bool(d.isDisk()) }},
	{"MOUNTCNT MOUNTCNT_CLUSTER VOLCOUNT VOLNUMBER", "1 for the disk.",
		func(d unit) Value { return d.ofDisk(Int(1), Int(0)) }},
	{"ACPTYPE", "F11V5 for the disk, which is to say ODS-5.",
		func(d unit) Value { return d.ofDisk(Str("F11V5"), Str("ILLEGAL")) }},
	{"VOLNAM", "The label of the disk.", func(d unit) Value { return Str(d.Label) }},
	{"LOGVOLNAM", "The logical name of the disk's volume.",
		func(d unit) Value { return d.ofDisk(Str(rms.Volume), Str("")) }},
	{"ROOTDEVNAM", "The name of the disk.", func(d unit) Value { return d.ofDisk(d.fullName(), Str("")) }},
	{"MOUNT_TIME", "When the system started.",
		func(d unit) Value { return d.ofDisk(bootTime(node{Process: d.env.Process()}), Str("")) }},
	{"MAXBLOCK VOLSIZE EXPSIZE", "The size of the disk in blocks, up to the greatest integer.",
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
		"ALL DMT DUA ELG FOR GEN NET OPR RCK RCT RTM SDI SPL SQD WCK VOLSETMEM MULTIPATH REMOTE_DEVICE SERVED_DEVICE " +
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
		"DEVTYPE DEVCHAR2 DEVDEPEND2 DEVDEPEND3 DEVDEPEND4 DEVSTS STS ERRCNT QLEN TRANSCNT RECSIZ SECTORS " +
			"TRACKS CYLINDERS " +
			"SERIALNUM ALLOCLASS LOCKID MEDIA_ID HOST_COUNT MSCP_UNIT_NUMBER PREFERRED_CPU DEVICE_MAX_IO_SIZE " +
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
			"ALT_HOST_TYPE TT_ACCPORNAM " +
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
func (d *deviceSubject) isTerminal() bool { return d.Class == executive.TerminalClass }

func (d *deviceSubject) ofDisk(value, otherwise Value) Value {
	if d.isDisk() {
		return value
	}
	return otherwise
}

// fullName leaves the null device without a node, as OpenVMS does.
func (d *deviceSubject) fullName() Value {
	if d.Name == executive.NullDevice {
		return Str("_" + d.Name)
	}
	return Str("_" + d.env.Process().System().Node() + "$" + d.Name)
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
		rec, ccl, trm, dir, fod, shr = 1 << 0, 1 << 1, 1 << 2, 1 << 3, 1 << 14, 1 << 16
		avl, mnt, mbx, swl           = 1 << 18, 1 << 19, 1 << 20, 1 << 25
		idv, odv, rnd                = 1 << 26, 1 << 27, 1 << 28
		every, disk                  = avl | idv | odv, dir | fod | shr | mnt | rnd
	)
	switch {
	case d.isTerminal():
		return every | rec | ccl | trm
	case !d.isDisk():
		return every | rec | shr | mbx
	case d.Volume.ReadOnly:
		return every | disk | swl
	}
	return every | disk
}
