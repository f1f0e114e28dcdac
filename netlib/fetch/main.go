// Command fetch fills a folder with the netlib problems that its arguments name, or else with all of
// them. "make netlib" runs it.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"

	"example.com/lpsolve/netlib"
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("netlib: ")
	from := flag.String("from", netlib.PinnedURL, "a folder or an address that has the .mps.gz files")
	to := flag.String("to", "netlib/data/netlib", "the folder to fill")
	flag.Parse()

	problems, err := netlib.Named(flag.Args())
	if err != nil {
		log.Fatal(err)
	}
	missing, err := netlib.Fill(context.Background(), *to, *from, problems)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s has %d of the %d problems\n", *to, len(problems)-len(missing), len(problems))
	incomplete := false
	for _, p := range missing {
		fmt.Printf("%s is not in the source\n", p.File())
		incomplete = incomplete || p.Pinned
	}
	if incomplete {
		log.Fatalf("%s lacks problems that the public copy has", *from)
	}
}
