package standins

import (
	"bytes"
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"dclsh/dcl/internal/formats/library"
	"dclsh/executive"
	"dclsh/executive/logical"
)

// rootFolder lies in that of SYS$SYSROOT.
const rootFolder = "stand_ins"

// Images is the files that the compilers would put in a system's directories.
// They lie in a root of their own, so that a job without stand-ins does not see
// them. The zero value is ready for use.
type Images struct {
	once sync.Once
	err  error
}

// Show adds the files to SYS$SYSROOT for the job of a process.
func (i *Images) Show(p *executive.Process) error {
	const name = "SYS$SYSROOT"
	i.once.Do(func() { i.err = install(p.System()) })
	usual := p.Names().Lookup(name)
	if i.err != nil || usual == nil {
		return i.err
	}
	extended := logical.NewName(name, usual.Mode)
	added := usual.Values[0]
	added.Text = strings.TrimSuffix(added.Text, "]") + strings.ToUpper(rootFolder) + ".]"
	extended.Values = append(slices.Clip(usual.Values), added)
	_, err := p.Names().Define(logical.JobTable, extended)
	return err
}

func install(system *executive.System) error {
	sysRoot, err := system.Swapper().Files().Locate("SYS$SYSROOT:[000000]")
	if err != nil {
		return err
	}
	var empty bytes.Buffer
	if err := library.Write(&empty, library.Header{Kind: library.Text, KeySize: 39}, nil, nil); err != nil {
		return err
	}
	const image = "#!/bin/sh\n# This file stands in for an image of OpenVMS, and does nothing.\n"
	// Configuration procedures list the C compiler's headers, and search its run-time library.
	files := map[string]string{
		"syslib/decc$rtldef.tlb": empty.String(), "syslib/sys$starlet_c.tlb": empty.String(),
		"syslib/decc$shr.exe": image,
	}
	for _, t := range tools() {
		files["sysexe/"+strings.ToLower(t.image)+".exe"] = image
	}
	for name, text := range files {
		path := filepath.Join(sysRoot, rootFolder, name)
		if err := cmp.Or(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o755)); err != nil {
			return err
		}
	}
	return nil
}
