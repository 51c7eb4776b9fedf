// Package generated holds, in the folders below it, translations of some programs in testdata.
// They show what m2go writes. go generate renews them, and a test finds any that is out of date.
package generated

//go:generate go run ../cmd/m2go ../testdata/cminus/gcd.cm --package gcd -o gcd/gcd.go
//go:generate go run ../cmd/m2go ../testdata/cminus/sort.cm -o sort/main.go
//go:generate go run ../cmd/m2go ../testdata/cminus/sort.cm -Og -o sort_readable/main.go
//go:generate go run ../cmd/m2go ../testdata/m/gcd.i -O0 -o gcd_on_stack/main.go
//go:generate go run ../cmd/m2go ../testdata/mach/countdown.ma -o mach_countdown/main.go
//go:generate go run ../cmd/m2go ../testdata/msm/factorial.msm -o msm_factorial/main.go
//go:generate go run ../cmd/m2go ../testdata/rstack/factorial.rsa -o rstack_factorial/main.go
//go:generate go run ../cmd/m2go ../testdata/tagged/list.asm -o tagged_list/main.go
