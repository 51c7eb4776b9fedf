package main

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// size is a number of bytes, as a flag.
type size int64

var sizePattern = regexp.MustCompile(`(?i)^(\d+(?:\.\d+)?) ?(?:([kmgt])i?)?b?$`)

func (s *size) Set(text string) error {
	match := sizePattern.FindStringSubmatch(text)
	if match == nil {
		return errors.New("a size is a number of bytes, or has K, M or G after it")
	}
	bytes, _ := strconv.ParseFloat(match[1], 64) // out of range it is infinite
	if match[2] != "" {
		bytes = math.Ldexp(bytes, 10+10*strings.Index("kmgt", strings.ToLower(match[2])))
	}
	if bytes < 1 || bytes > 1<<60 {
		return errors.New("the size is out of range")
	}
	*s = size(bytes)
	return nil
}

func (s *size) String() string { return strconv.FormatInt(int64(*s), 10) }

func (*size) Type() string { return "size" }

// count is a positive number, as a flag.
type count int64

func (c *count) Set(text string) error {
	n, err := strconv.ParseInt(text, 10, 64)
	if x, floatErr := strconv.ParseFloat(text, 64); err != nil && floatErr == nil && x == math.Trunc(x) && math.Abs(x) < 1<<62 {
		n, err = int64(x), nil
	}
	if err != nil || n < 1 {
		return errors.New("it must be a whole number from 1, such as 5000 or 1e9")
	}
	*c = count(n)
	return nil
}

func (c *count) String() string { return strconv.FormatInt(int64(*c), 10) }

func (*count) Type() string { return "count" }

// duration is a length of time, as a flag. A bare number is seconds.
type duration time.Duration

func (d *duration) Set(text string) error {
	seconds, err := strconv.ParseFloat(text, 64)
	if err == nil {
		text = strconv.FormatFloat(seconds, 'f', -1, 64) + "s"
	}
	length, err := time.ParseDuration(text)
	if err != nil || length < 0 {
		return errors.New("it must be a length of time, such as 10s, 500ms or 2m")
	}
	*d = duration(length)
	return nil
}

func (d *duration) String() string {
	if *d == 0 {
		return "0" // which the help knows for no default
	}
	return time.Duration(*d).String()
}

func (*duration) Type() string { return "duration" }
