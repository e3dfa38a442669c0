package dcl

import (
	"fmt"
	"testing"
)

// BenchmarkKeyedRead gives the time of a READ/KEY of a record taken at random,
// in files of two sizes. The larger should take at most twice as long.
func BenchmarkKeyedRead(b *testing.B) {
	for _, records := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint(records), func(b *testing.B) {
			system := newTestSystem(b)
			system.mustRun(b, New(Site{}), `$ create/fdl="file; org indexed; key 0; length 8" big.idx
$ open/read/write file big.idx
`+loop(records, `$ write file f$fao("!8ZL record !UL", i, i)`))
			b.Run("read", func(b *testing.B) {
				system.mustRun(b, New(Site{}), "$ open file big.idx\n$ n = 0\n"+loop(b.N, fmt.Sprintf(`$ n = n + 61803
$ if n .ge. %[1]d then n = n - %[1]d
$ key = f$fao("!8ZL", n)
$ read/key='key' file record`, records)))
			})
		})
	}
}

// BenchmarkKeyedWrite gives the time of a WRITE to a file with two keys, which come in no order.
func BenchmarkKeyedWrite(b *testing.B) {
	system := newTestSystem(b)
	b.ReportAllocs()
	system.mustRun(b, New(Site{}), `
$ create/fdl="file; org indexed; key 0; length 8; key 1; position 9; length 4" big.idx
$ open/read/write file big.idx
`+loop(b.N, `$ n = i * 7919 .and. %XFFFFFF
$ write file f$fao("!8ZL !4ZL record !UL", n, n / 10000, i)`))
}
