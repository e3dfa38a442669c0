package loginout

import "dclsh/loginout/internal/server/system"

// Version is the release of dclsh.
const Version = system.Version
