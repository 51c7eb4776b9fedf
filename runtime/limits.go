package runtime

// MaxDepth bounds nested calls. Go cannot recover from an overflow of its own stack.
const MaxDepth = 1_000_000

// FrameBytes is the Go stack that one level of depth may use; a larger frame counts as several.
// MaxDepth frames of this size fit in 256 MiB, the most that Go grants on a 32-bit system.
const FrameBytes = 256

// MaxStackWords bounds a machine's stack, or the stacks of all its threads together.
const MaxStackWords = 16_000_000

// MaxThreads bounds the threads of MSM.
const MaxThreads = 65_536

// DefaultMaxMemory bounds the bytes of live arrays unless another limit is given.
const DefaultMaxMemory = 1 << 30

// Steps counts instructions against a limit.
type Steps struct{ left int64 }

// Allow sets the number of instructions that may still run.
func (s *Steps) Allow(count int64) { s.left = count }

// Take counts instructions.
func (s *Steps) Take(count int64, at int) {
	s.left -= count
	if s.left < 0 {
		panic(&Trap{Kind: StepLimit, Offset: at})
	}
}
