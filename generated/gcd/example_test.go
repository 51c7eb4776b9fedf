package gcd_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/m2go/m2go/generated/gcd"
)

func ExampleRun() {
	if err := gcd.Run(context.Background(), strings.NewReader("1071 462"), os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output: 21
}

func ExampleInstance() {
	ctx := context.Background()
	instance, err := gcd.New(nil, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(instance.Gcd(ctx, 12, 18))
	fmt.Println(instance.Sum(ctx, []int32{1, 2, 3}, 3))

	_, err = instance.Sum(ctx, []int32{1, 2, 3}, 4)
	if trap := new(gcd.Trap); errors.As(err, &trap) && trap.Kind == gcd.IndexOutOfRange {
		fmt.Println(trap.Detail, "in", trap.Function, "on line", trap.Line)
	}
	// Output:
	// 6 <nil>
	// 6 <nil>
	// 3, length 3 in sum on line 13
}
