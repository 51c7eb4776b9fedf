package main

import (
	"errors"
	"strconv"
)

// level is the value of -O.
type level int

const (
	levelDefault level = iota
	levelOnStack
	levelReadable
	levelVectors
)

// Set takes any number above 2 for 2, as scripts pass -O3 out of habit.
func (l *level) Set(text string) error {
	n, err := strconv.ParseInt(text, 0, 0)
	switch {
	case text == "g":
		*l = levelReadable
	case err != nil || n < 0:
		return errors.New("-O takes 0, g, 2, or 1 for the default")
	case n == 0:
		*l = levelOnStack
	case n == 1:
		*l = levelDefault
	default:
		*l = levelVectors
	}
	return nil
}

func (l *level) String() string {
	return map[level]string{levelOnStack: "0", levelReadable: "g", levelDefault: "1", levelVectors: "2"}[*l]
}

func (*level) Type() string { return "level" }
