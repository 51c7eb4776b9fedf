package cheader

// This file stands in for the compiler and the system's headers, as they are on 64-bit Linux.

const predefined = `__STDC__=1 __STDC_HOSTED__=1 __STDC_VERSION__=201710L __GNUC__=12 __GNUC_MINOR__=2 __GNUC_PATCHLEVEL__=0
	__linux__=1 __linux=1 linux=1 __gnu_linux__=1 __unix__=1 __unix=1 unix=1 __ELF__=1
	__x86_64__=1 __x86_64=1 __amd64__=1 __amd64=1 __LP64__=1 _LP64=1
	__ORDER_LITTLE_ENDIAN__=1234 __ORDER_BIG_ENDIAN__=4321 __BYTE_ORDER__=1234 __CHAR_BIT__=8
	__SIZEOF_SHORT__=2 __SIZEOF_INT__=4 __SIZEOF_LONG__=8 __SIZEOF_LONG_LONG__=8 __SIZEOF_POINTER__=8 __SIZEOF_SIZE_T__=8
	__SIZEOF_FLOAT__=4 __SIZEOF_DOUBLE__=8 __SIZEOF_LONG_DOUBLE__=16
	__SCHAR_MAX__=127 __SHRT_MAX__=32767 __INT_MAX__=2147483647 __LONG_MAX__=9223372036854775807L
	__extension__= __builtin_offsetof(type,member)=((size_t)&((type*)0)->member)`

const (
	limitsMacros = `__WORDSIZE=64 CHAR_BIT=8 CHAR_MIN=(-128) CHAR_MAX=127 SCHAR_MIN=(-128) SCHAR_MAX=127 UCHAR_MAX=255
		SHRT_MIN=(-32768) SHRT_MAX=32767 USHRT_MAX=65535 INT_MIN=(-INT_MAX-1) INT_MAX=2147483647 UINT_MAX=4294967295U
		LONG_MIN=(-LONG_MAX-1) LONG_MAX=9223372036854775807L ULONG_MAX=18446744073709551615UL
		LLONG_MIN=(-LLONG_MAX-1) LLONG_MAX=9223372036854775807LL ULLONG_MAX=18446744073709551615ULL`
	stdintMacros = `__WORDSIZE=64 INT8_MIN=(-128) INT8_MAX=127 UINT8_MAX=255 INT16_MIN=(-32768) INT16_MAX=32767 UINT16_MAX=65535
		INT32_MIN=(-INT32_MAX-1) INT32_MAX=2147483647 UINT32_MAX=4294967295U
		INT64_MIN=(-INT64_MAX-1) INT64_MAX=9223372036854775807L UINT64_MAX=18446744073709551615UL
		INTPTR_MAX=INT64_MAX UINTPTR_MAX=UINT64_MAX PTRDIFF_MAX=INT64_MAX SIZE_MAX=UINT64_MAX INTMAX_MAX=INT64_MAX UINTMAX_MAX=UINT64_MAX
		INT8_C(n)=n UINT8_C(n)=n INT16_C(n)=n UINT16_C(n)=n INT32_C(n)=n UINT32_C(n)=n##U INT64_C(n)=n##L UINT64_C(n)=n##UL`
)

// standardHeaders has the macros of the standard headers that a constant is likely to use.
var standardHeaders = map[string]string{
	"limits.h":   limitsMacros,
	"stdint.h":   stdintMacros,
	"inttypes.h": stdintMacros,
	"stdbool.h":  "bool=_Bool true=1 false=0",
	"stddef.h":   "NULL=((void*)0) offsetof=__builtin_offsetof",
	"stdio.h":    "NULL=((void*)0) EOF=(-1)",
	"stdlib.h":   "NULL=((void*)0)",
}

// standardTypes are known without an #include, unless the header has a type of that name.
var standardTypes = []struct{ meaning, names string }{
	{"signed char", "int8_t int_least8_t int_fast8_t"},
	{"unsigned char", "uint8_t uint_least8_t uint_fast8_t u_char u_int8_t"},
	{"short", "int16_t int_least16_t"},
	{"unsigned short", "uint16_t uint_least16_t"},
	{"int", "int32_t int_least32_t wchar_t"},
	{"unsigned", "uint32_t uint_least32_t"},
	{"long", "int64_t int_least64_t int_fast16_t int_fast32_t int_fast64_t intptr_t intmax_t ptrdiff_t ssize_t"},
	{"unsigned long", "uint64_t uint_least64_t uint_fast16_t uint_fast32_t uint_fast64_t uintptr_t uintmax_t size_t"},
}
