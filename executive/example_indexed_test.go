package executive_test

import (
	"errors"
	"fmt"
	"log"
	"os"

	"dclsh/executive"
	"dclsh/executive/rms"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

// This makes an indexed file with two keys, and deletes the records that have one value of the second.
func Example_indexedFile() {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)

	run(func(p *executive.Process) error {
		ctx, name := p.Context(), rms.Name{Spec: "STAFF.IDX", Default: p.Files().SpecOf(folder + "/")}
		stream, err := p.Files().Open(ctx, name, rms.Options{Access: rms.Write, Layout: &keyed.Layout{
			Organization: keyed.Indexed,
			Keys: []keyed.Key{
				{Segments: []keyed.Segment{{Position: 0, Length: 4}}},
				{Segments: []keyed.Segment{{Position: 5, Length: 5}}, Duplicates: true},
			},
		}})
		if err != nil {
			return err
		}
		file := stream.(*rms.File)
		for _, record := range []string{"0042 SALES Ann", "0007 PLANT Bob", "0013 SALES Cy"} {
			if err := file.Put(ctx, record); err != nil {
				return err
			}
		}

		file.SelectKey(1)
		for {
			record, err := file.Find(ctx, keyed.Search{Value: "SALES"})
			if errors.Is(err, status.RNF) {
				break
			}
			if err := errors.Join(err, file.Delete(ctx)); err != nil {
				return err
			}
			fmt.Println("deleted", record)
		}
		counts, err := file.Verify(ctx)
		fmt.Println(counts)
		return errors.Join(err, file.Close(ctx))
	})
	// Output:
	// deleted 0042 SALES Ann
	// deleted 0013 SALES Cy
	// [1 1]
}
