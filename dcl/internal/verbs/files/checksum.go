package files

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash"
	"hash/crc32"
	"io"
	"slices"
	"strconv"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/lexicals"
)

func checksumVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "CHECKSUM",
			Help: "Works out the checksum of a file, and leaves it in the symbol CHECKSUM$CHECKSUM.",
			Example: `$ CREATE EMPTY.DAT
$ CHECKSUM/ALGORITHM=MD5 EMPTY
$ SHOW SYMBOL CHECKSUM$CHECKSUM
  CHECKSUM$CHECKSUM = "D41D8CD98F00B204E9800998ECF8427E"`,
			Params: []cld.Param{fileList("File", "The files. The default type is .DAT.")},
			Qualifiers: slices.Concat([]cld.Qualifier{
				{Name: "ALGORITHM", Kind: cld.OneOf, Help: "The kind of checksum.", Keywords: []cld.Keyword{
					{Name: "CRC", Help: "The CRC-32 of the file's bytes, in decimal."},
					{Name: "MD5", Help: "A digest of its bytes, in hexadecimal."},
					{Name: "SHA1", Help: "Likewise."},
					{Name: "SHA256", Help: "Likewise."},
					{Name: "XOR",
						Help: "A sum of its records, which does not depend on how lines end. It is the default."},
				}},
				{Name: "FILE", Help: "Sums a file as data, which is the default."},
				interp.OutputQualifier(),
				{Name: "SHOW", Kind: cld.OneOf, List: true, Keywords: keywords("ALL", "DATA"),
					Help: "Shows each file's name and checksum."},
			},
				cld.Ignore("It affects only /IMAGE and /OBJECT.", "ALPHA", "I64", "VAX"),
				cld.Refuse("There are no OpenVMS images or objects here.", "IMAGE", "OBJECT")),
		},
		Image: "CHECKSUM", Success: quietSuccess, Listing: "CHECKSUM.LIS",
		Run: as(status.FacilityCHECKSUM, runChecksum),
	}
}

func runChecksum(u utility) error {
	files := &selection{utility: u, defaults: ".DAT", missing: u.own(status.OPENIN, status.SeverityError),
		onlyData: true}
	return files.each(func(entry *rms.Entry) error {
		in, err := u.open(entry, status.SeverityError)
		if err != nil {
			return u.carryOn(err)
		}
		defer in.close()
		sum, err := checksum(in, u.Text("ALGORITHM"))
		if err != nil {
			return u.carryOn(err)
		}
		if u.Has("SHOW") || u.Has("OUTPUT") {
			if err := u.Print("File "+entry.String(), "Checksum is "+sum); err != nil {
				return err
			}
		}
		return u.SetLocal("CHECKSUM$CHECKSUM", lexicals.Str(sum))
	})
}

func checksum(in *input, algorithm string) (string, error) {
	var digest hash.Hash
	switch algorithm {
	case "CRC":
		crc := crc32.NewIEEE()
		_, err := io.Copy(crc, in.content())
		return strconv.FormatUint(uint64(crc.Sum32()), 10), in.readFailure(err)
	case "MD5":
		digest = md5.New()
	case "SHA1":
		digest = sha1.New()
	case "SHA256":
		digest = sha256.New()
	default:
		sum, err := sumRecords(in)
		return strconv.FormatUint(uint64(sum), 10), err
	}
	_, err := io.Copy(digest, in.content())
	return fmt.Sprintf("%X", digest.Sum(nil)), in.readFailure(err)
}

// sumRecords returns the XOR checksum. The records of a binary file are its blocks.
func sumRecords(in *input) (sum uint32, _ error) {
	next := in.recordSource()
	if in.form().Binary {
		next = blockSource(in.content())
	}
	for {
		record, err := next()
		if err == io.EOF {
			return sum, nil
		}
		if err != nil {
			return 0, in.readFailure(err)
		}
		sum = addToSum(sum, record)
	}
}

// addToSum takes in a record as OpenVMS does: whole longwords by exclusive or,
// and then the bytes that are left over by addition.
func addToSum(sum uint32, record []byte) uint32 {
	for ; len(record) >= 4; record = record[4:] {
		sum ^= binary.LittleEndian.Uint32(record)
	}
	for _, b := range record {
		sum += uint32(b)
	}
	return sum
}
