// The recursion of rstack_fib.rsa, written directly in Go.
package main

import "fmt"

func fib(n int32) int32 {
	if n < 2 {
		return n
	}
	return fib(n-1) + fib(n-2)
}

func main() {
	fmt.Println(fib(36))
	fmt.Print("\nCompile values:\nPC: 16\nsp: -1\nrstack: empty\nfpsp: -1\nfpstack: empty\n")
}
