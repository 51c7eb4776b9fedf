// The loop of mach_count.ma, written directly in Go.
package main

import "fmt"

func main() {
	x := 0.0
	for {
		if x++; !(x < 200000000) {
			break
		}
	}
	fmt.Printf("%f\n", x)
}
