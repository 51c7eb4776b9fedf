// The loop of msm_squares.msm, written directly in Go.
package main

import "fmt"

func main() {
	var sum int64
	for i := int64(-100000000); i < 0; i++ {
		sum += i * i
	}
	fmt.Println(sum)
}
