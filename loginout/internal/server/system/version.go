package system

// Version is the release of dclsh.
const Version = "1.0.0"
