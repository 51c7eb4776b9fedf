package runtime

// OneIf returns a condition as the number 1 or 0.
func OneIf(condition bool) int32 {
	if condition {
		return 1
	}
	return 0
}
