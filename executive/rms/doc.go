// Package rms gives processes OpenVMS files on the host's own tree.
//
// A [Name] becomes an open file in five steps:
//
//  1. Its text is split into fields (internal/spec, hostpath.go).
//  2. Logical names and defaults complete them (translate.go, target.go), and the
//     device resolves to a volume, which is a host folder (volume.go).
//  3. The directory is matched to a folder without regard to case (locate.go).
//  4. The name is matched to one of the versions there (search.go, lookup.go),
//     which internal/folder keeps.
//  5. The file is opened (open.go, create.go), and its records are read and written
//     through its organization (organization.go), such as internal/sequential.
//
// Every host call is made through a folder that Process.openFolder has opened,
// which is the one place where an account without host access is confined.
//
// Locks are taken in this order: a Whole file that is being closed, an entry,
// folders by their IDs, any other file, and last the table of open files.
//
// Errors are conditions of package status, such as FNF, with no file name in
// them. [Process.Expand] gives the name to show beside one.
package rms
