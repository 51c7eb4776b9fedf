// Command playground writes m2go's debugger as a static site, which any web server can host. In a clone of m2go, run:
//
//	go run ./cmd/playground -o DIR
package main

import (
	"context"
	"flag"
	"fmt"
	"os"

	"github.com/m2go/m2go/cmd/internal/debugger/site"
)

func main() {
	folder := flag.String("o", "", "write the site to `DIR`, which must be new, empty or an earlier site")
	flag.Parse()
	if *folder == "" || flag.NArg() > 0 {
		fmt.Fprintln(os.Stderr, "usage: go run ./cmd/playground -o DIR")
		os.Exit(2)
	}
	err := site.Write(context.Background(), *folder)
	if err != nil {
		fmt.Fprintln(os.Stderr, "playground:", err)
		os.Exit(1)
	}
}
