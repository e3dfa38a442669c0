package rms

import (
	"path/filepath"
	"slices"
	"strings"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// A region is a host tree with one rule for who may use it. A confined process
// reaches nothing outside the regions, and the innermost one decides.
type region struct {
	path       string
	owner      security.UIC
	protection security.Protection
	private    bool
	isHome     bool
	// share is the top of the shared disk that the region is or lies on. The owner
	// then has only the files that name none, and the protection does not apply.
	share string
}

func (p *Process) regions() []region {
	const all, read = security.AllAccess, security.Read | security.Execute
	config, personal := &p.system.config, security.NewProtection(all, all, 0, 0)
	regions := []region{
		{path: config.SysRoot, owner: security.SystemUIC, protection: security.NewProtection(all, all, read, read)},
		{path: p.owner.Home(), owner: p.owner.Subject().UIC, protection: personal, isHome: true},
	}
	if config.Homes != nil {
		for _, home := range config.Homes() {
			regions = append(regions, region{path: home.Path, owner: home.Owner, protection: personal, isHome: true})
		}
	}
	regions = append(regions, p.volumeRegions()...)
	for _, path := range config.Private {
		regions = slices.Insert(regions, 0, region{path: path, private: true})
	}
	regions = slices.DeleteFunc(regions, func(r region) bool { return !filepath.IsAbs(r.path) })
	for i := range regions {
		regions[i].path = filepath.Clean(regions[i].path)
	}
	slices.SortStableFunc(regions, func(a, b region) int { return len(b.path) - len(a.path) })
	return regions
}

// volumeRegions returns the site's volumes. Those that are shared come first, and so
// win where a folder is two disks.
func (p *Process) volumeRegions() []region {
	var shared, closed []region
	for _, v := range p.system.volumeSet().site {
		if v.Shared && p.unavailable(v) == 0 {
			shared = append(shared, region{path: v.path, owner: security.SystemUIC, share: v.path})
		} else {
			closed = append(closed, region{path: v.path, private: true})
		}
	}
	return append(shared, closed...)
}

// regionOf returns the region that holds a host path, and the way on from its
// top. Case is ignored, as some hosts ignore it.
func (p *Process) regionOf(path string) (r region, within string, found bool) {
	for _, outer := range p.regions() {
		rest, holds := pathWithin(outer.path, path)
		if !holds {
			continue
		}
		if !found {
			r, within, found = outer, "./"+rest, true
		}
		if !outer.isHome {
			r.share = outer.share
			break
		}
	}
	return r, within, found
}

// pathWithin returns the way from a folder to a path, with a slash after each level.
func pathWithin(folder, path string) (rest string, holds bool) {
	top, whole := strings.TrimSuffix(folder, "/")+"/", strings.TrimSuffix(path, "/")+"/"
	if len(whole) < len(top) || !spec.TextWord(top).Match(whole[:len(top)]) {
		return "", false
	}
	return whole[len(top):], true
}

// startingPoint returns the folder from which levels are looked up. For a
// confined process that is the top of a region, so that it cannot even learn
// which folders exist outside.
func (p *Process) startingPoint(levels []spec.Word) (path string, rest []spec.Word, err error) {
	if p.owner.HostAccess() {
		return "/", levels, nil
	}
	r, _, found := p.regionOf(spec.SpellPath("/", levels))
	if !found || r.private {
		return "", nil, status.PRV
	}
	return r.path, levels[len(spec.HostWords(r.path)):], nil
}

// openConfined opens a folder so that no link leads out of its region.
func (p *Process) openConfined(path string, want security.Access) (*folder.Folder, error) {
	r, within, found := p.regionOf(path)
	if r.share != "" {
		return p.openShared(path, r.share)
	}
	if !found || r.private || !p.grants(security.Profile{Owner: r.owner, Protection: r.protection}, want) {
		return nil, status.PRV
	}
	f, err := p.system.folders.OpenConfined(path, r.path, within)
	if err != nil {
		return nil, folderError(err)
	}
	if st, err := f.Lstat("."); err != nil || p.isPrivate(&st) {
		f.Close()
		return nil, status.PRV
	}
	return f, nil
}

func identities(paths []string) (found []folder.ID) {
	for _, path := range paths {
		if st, err := folder.StateAt(path); err == nil {
			found = append(found, st.ID())
		}
	}
	return found
}

// isPrivate reports whether a file is closed to this process under any name.
func (p *Process) isPrivate(st *folder.State) bool {
	return !p.owner.HostAccess() && slices.Contains(p.system.private(), st.ID())
}
