package site

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Package browsertest tests the site that is written.

func TestOtherFilesAreNotOverwritten(t *testing.T) {
	folder := t.TempDir()
	err := os.WriteFile(filepath.Join(folder, "index.html"), []byte("the course's home page"), 0o666)
	if err != nil {
		t.Fatal(err)
	}
	err = Write(t.Context(), folder)
	if err == nil || !strings.Contains(err.Error(), "holds other files") {
		t.Errorf("the error is %v", err)
	}
}
