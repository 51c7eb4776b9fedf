package main

import (
	"bufio"
	"io"
	"net/http"
	"os/exec"
	"strings"
	"testing"
)

func TestDebugServesTheFileAtTheAddressThatItPrints(t *testing.T) {
	command := exec.CommandContext(t.Context(), "m2go", "debug", projectPath(t, "testdata", "m", "gcd.i"), "--no-open")
	stdout, err := command.StdoutPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = command.Wait() }) // the end of the test has killed it
	address, err := bufio.NewReader(stdout).ReadString('\n')
	if err != nil || !strings.HasPrefix(address, "http://127.0.0.1:") {
		t.Fatalf("the first line is %q, with the error %v", address, err)
	}
	response, err := http.Get(strings.TrimSpace(address) + "file")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }() // it was only read
	body, err := io.ReadAll(response.Body)
	if err != nil || !strings.Contains(string(body), `"name":"gcd.i"`) {
		t.Errorf("the reply is %q, with the error %v", body, err)
	}
}
