package store

import (
	"cmp"
	"encoding/json"
	"regexp"
)

// In format 1, DKA0: was always the host's root folder. From format 2 a site may
// have a disk of that name, and what is stored says HOST0:.
//
// The records are edited as JSON, so that this step stays the same whatever
// becomes of the types that read them.

// A rawRecord is a record with its fields left as they are stored.
type rawRecord map[string]json.RawMessage

func renameHostDisk(tx *Tx) error {
	disk := regexp.MustCompile(`(?i)^"(0::)?_*([\w$-]*\$)?DKA0:([^:]|$)`)
	rename := func(record rawRecord, fields ...string) {
		for _, field := range fields {
			if text, present := record[field]; present {
				record[field] = disk.ReplaceAll(text, []byte(`"HOST0:$3`))
			}
		}
	}
	err := rewrite(tx, "uaf.accounts", func(account rawRecord) error {
		rename(account, "device", "directory", "lgicmd")
		return nil
	})
	if err != nil {
		return err
	}
	return rewrite(tx, "queue.entries", func(entry rawRecord) (err error) {
		rename(entry, "log")
		var files []rawRecord
		unreadable := json.Unmarshal(entry["files"], &files)
		for _, file := range files {
			rename(file, "spec")
		}
		entry["files"], err = json.Marshal(files)
		return failure(tx.path, cmp.Or(unreadable, err))
	})
}

// rewrite lets change edit every record of a table.
func rewrite(tx *Tx, table Table[rawRecord], change func(rawRecord) error) error {
	var keys []Key
	err := table.Each(tx, func(key Key, _ rawRecord) error {
		keys = append(keys, key)
		return nil
	})
	if err != nil {
		return err
	}
	for _, key := range keys {
		record, _, err := table.Get(tx, key)
		if err != nil {
			return err
		}
		if err := change(record); err != nil {
			return err
		}
		if err := table.Put(tx, key, record); err != nil {
			return err
		}
	}
	return nil
}
