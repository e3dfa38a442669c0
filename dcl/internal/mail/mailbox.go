package mail

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// A Folder is the name of a set of messages, in capitals.
type Folder string

// The folders that have a use of their own. The first two are the Maildir
// itself: what is unread, and what has been read.
const (
	NewMail     Folder = "NEWMAIL"
	ReadMail    Folder = "MAIL"
	Wastebasket Folder = "WASTEBASKET"
	Unsent      Folder = "UNSENT"
)

// ParseFolder checks the name of a folder.
func ParseFolder(name string) (Folder, error) {
	if !isName(name) {
		return "", status.ILLFOLNAM.With(printable(name))
	}
	return Folder(strings.ToUpper(name)), nil
}

func (f Folder) isInbox() bool { return f == NewMail || f == ReadMail }

// flagsMark separates the unique part of a message's file name from its flags,
// of which S means seen.
const flagsMark = ":2,"

// A Mailbox is the mail of one account, as a Maildir with Maildir++ folders.
// Other programs may work in it at the same time.
type Mailbox struct {
	service *Service
	owner   string
	path    string
}

// Mailbox returns an account's mail. The caller answers for the right to it.
func (s *Service) Mailbox(account string) *Mailbox {
	// The mark keeps a name from leaving the folder, whatever an account may be called.
	name := strings.NewReplacer("/", "%", ".", "%").Replace(strings.ToLower(account))
	return &Mailbox{service: s, owner: account, path: filepath.Join(s.folder, name)}
}

func (m *Mailbox) pathOf(folder Folder) string {
	if folder.isInbox() {
		return m.path
	}
	return filepath.Join(m.path, "."+string(folder))
}

// eachEntry visits a directory without holding all of it. One that is missing is empty.
func eachEntry(directory string, visit func(fs.DirEntry) error) error {
	file, err := os.Open(directory)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	defer file.Close()
	for {
		entries, err := file.ReadDir(256)
		if err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
		for _, entry := range entries {
			if err := visit(entry); err != nil {
				return err
			}
		}
	}
}

// eachMessage visits the messages of one Maildir.
func eachMessage(maildir string, visit func(*Message) error) error {
	for _, part := range []string{"new", "cur"} {
		directory := filepath.Join(maildir, part)
		err := eachEntry(directory, func(entry fs.DirEntry) error {
			if !entry.Type().IsRegular() || strings.HasPrefix(entry.Name(), ".") {
				return nil
			}
			return visit(&Message{path: filepath.Join(directory, entry.Name())})
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// Each visits the messages of a folder, in no order.
func (m *Mailbox) Each(folder Folder, visit func(*Message) error) error {
	return eachMessage(m.pathOf(folder), func(message *Message) error {
		if folder.isInbox() && message.Unread() != (folder == NewMail) {
			return nil
		}
		return visit(message)
	})
}

// Has reports whether a folder holds a message, which is what makes it exist.
func (m *Mailbox) Has(folder Folder) bool {
	return m.Each(folder, func(*Message) error { return fs.SkipAll }) == fs.SkipAll
}

// CountNew returns how many messages no mail reader has listed or read yet.
func (m *Mailbox) CountNew() (count int) {
	// What cannot be listed is not announced.
	_ = eachEntry(filepath.Join(m.path, "new"), func(fs.DirEntry) error {
		count++
		return nil
	})
	return count
}

// subfolders returns the names of the Maildir++ folders, as the host spells them.
func (m *Mailbox) subfolders() (folders []Folder, err error) {
	err = eachEntry(m.path, func(entry fs.DirEntry) error {
		if name, dotted := strings.CutPrefix(entry.Name(), "."); dotted && entry.IsDir() {
			folders = append(folders, Folder(name))
		}
		return nil
	})
	return folders, err
}

// Folders returns the folders that exist, in order.
func (m *Mailbox) Folders() ([]Folder, error) {
	folders, err := m.subfolders()
	folders = slices.DeleteFunc(append(folders, NewMail, ReadMail), func(folder Folder) bool {
		parsed, _ := ParseFolder(string(folder))
		return parsed != folder || !m.Has(folder)
	})
	slices.Sort(folders)
	return slices.Compact(folders), err
}

// prepare makes a folder, and puts its name on the disk. The caller holds the service's lock.
func (m *Mailbox) prepare(folder Folder) error {
	path := m.pathOf(folder)
	if _, err := os.Stat(filepath.Join(path, "tmp")); err == nil {
		return nil
	}
	if !folder.isInbox() {
		folders, err := m.subfolders()
		if err := cmp.Or(err, m.prepare(NewMail)); err != nil {
			return err
		}
		if len(folders) >= maxFolders && folder != Wastebasket {
			return status.MAILFULL.With(m.owner, maxFolders, "folders")
		}
	}
	for _, part := range []string{"cur", "new", "tmp"} {
		if err := os.MkdirAll(filepath.Join(path, part), 0o700); err != nil {
			return err
		}
	}
	return cmp.Or(syncFolder(path), syncFolder(filepath.Dir(path)), syncFolder(filepath.Dir(m.service.folder)))
}

func syncFolder(path string) error {
	folder, err := os.Open(path)
	if err != nil {
		return err
	}
	defer folder.Close()
	return folder.Sync()
}

// checkRoom returns MAILFULL unless one more message of this size fits.
func (m *Mailbox) checkRoom(size, limit int64) error {
	folders, err := m.subfolders()
	count := 1
	for _, folder := range append(folders, NewMail) {
		err = cmp.Or(err, eachMessage(m.pathOf(folder), func(message *Message) error {
			count++
			size += message.size()
			return nil
		}))
	}
	switch {
	case size > limit:
		return status.MAILFULL.With(m.owner, limit/rms.BlockSize, "blocks")
	case count > maxMessages:
		return status.MAILFULL.With(m.owner, maxMessages, "messages")
	}
	return err
}

// add copies a message into a folder, and returns once it is on the disk.
func (m *Mailbox) add(folder Folder, text *io.SectionReader, limit int64) error {
	lock := &m.service.mu
	lock.Lock()
	err := m.prepare(NewMail)
	lock.Unlock()
	if err != nil {
		return err
	}
	now := time.Now()
	name := fmt.Sprintf("%d.M%06dR%s.dclsh,S=%d", now.Unix(), now.Nanosecond()/1000, rand.Text()[:12], text.Size())
	draft := filepath.Join(m.path, "tmp", name)
	defer os.Remove(draft)
	if err := writeNew(draft, text); err != nil {
		return err
	}
	final := m.placeIn(folder, name, "")
	lock.Lock()
	err = cmp.Or(m.checkRoom(text.Size(), limit), m.prepare(folder))
	if err == nil {
		err = os.Rename(draft, final)
	}
	lock.Unlock()
	if err != nil {
		return err
	}
	return syncFolder(filepath.Dir(final))
}

// writeNew makes a file that did not exist, and waits for the disk.
func writeNew(path string, text io.Reader) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, text)
	return cmp.Or(err, file.Sync(), file.Close())
}

// placeIn returns the path that a message has in a folder. Only in NEWMAIL is it unread.
func (m *Mailbox) placeIn(folder Folder, key, flags string) string {
	if folder == NewMail {
		return filepath.Join(m.path, "new", key)
	}
	letters := []byte(flags + "S")
	slices.Sort(letters)
	return filepath.Join(m.pathOf(folder), "cur", key+flagsMark+string(slices.Compact(letters)))
}

// Move puts a message in another folder.
func (m *Mailbox) Move(message *Message, to Folder) error {
	m.service.mu.Lock()
	defer m.service.mu.Unlock()
	if err := cmp.Or(message.locate(), m.prepare(to)); err != nil {
		return err
	}
	key, flags := message.name()
	path := m.placeIn(to, key, flags)
	if err := os.Rename(message.path, path); err != nil {
		return err
	}
	message.path = path
	return nil
}

// Purge deletes what is in the wastebasket, and returns how many messages that was.
func (m *Mailbox) Purge() (count int, err error) {
	err = m.Each(Wastebasket, func(message *Message) error {
		count++
		return os.RemoveAll(message.path)
	})
	return count, err
}

// Tidy removes empty folders, and the drafts that a crash has left. What it
// cannot remove does no harm.
func (m *Mailbox) Tidy() {
	const staleAfter = 36 * time.Hour // The custom of Maildir.
	m.service.mu.Lock()
	defer m.service.mu.Unlock()
	folders, _ := m.subfolders()
	for _, folder := range folders {
		if parsed, _ := ParseFolder(string(folder)); parsed == folder && !folder.isInbox() && !m.Has(folder) {
			for _, part := range []string{"tmp", "new", "cur", ""} {
				os.Remove(filepath.Join(m.pathOf(folder), part))
			}
		}
	}
	drafts := filepath.Join(m.path, "tmp")
	_ = eachEntry(drafts, func(entry fs.DirEntry) error {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > staleAfter {
			os.Remove(filepath.Join(drafts, entry.Name()))
		}
		return nil
	})
}

// A Message is one file of a mailbox.
type Message struct{ path string }

// Footprint returns about how many bytes of memory the value takes.
func (m *Message) Footprint() int { return len(m.path) + 64 }

func (m *Message) name() (key, flags string) {
	key, flags, _ = strings.Cut(filepath.Base(m.path), flagsMark)
	return key, flags
}

// Unread reports whether the message has yet to be read.
func (m *Message) Unread() bool {
	_, flags := m.name()
	return !strings.Contains(flags, "S")
}

// Arrived returns when the message was delivered, which starts the name of its file.
func (m *Message) Arrived() time.Time {
	text, _, _ := strings.Cut(filepath.Base(m.path), ".")
	seconds, _ := strconv.ParseInt(text, 10, 64)
	return time.Unix(seconds, 0)
}

// Compare orders messages by arrival.
func (m *Message) Compare(other *Message) int {
	return strings.Compare(filepath.Base(m.path), filepath.Base(other.path))
}

// size takes the size from the name if it is there, which saves a host call for each message.
func (m *Message) size() int64 {
	key, _ := m.name()
	_, text, _ := strings.Cut(key, ",S=")
	if size, err := strconv.ParseInt(text, 10, 64); err == nil {
		return size
	}
	if info, err := os.Stat(m.path); err == nil {
		return info.Size()
	}
	return 0
}

// locate follows a message whose flags another reader has changed.
func (m *Message) locate() error {
	if _, err := os.Stat(m.path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	wanted, _ := m.name()
	err := eachMessage(filepath.Dir(filepath.Dir(m.path)), func(other *Message) error {
		if key, _ := other.name(); key != wanted {
			return nil
		}
		m.path = other.path
		return fs.SkipAll
	})
	if err == fs.SkipAll {
		return nil
	}
	return cmp.Or[error](err, status.MSGGONE)
}
