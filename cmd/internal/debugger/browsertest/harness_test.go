package browsertest

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/m2go/m2go/cmd/internal/debugger/server"
	"github.com/m2go/m2go/cmd/internal/debugger/site"
)

// patience bounds each wait. It is long, since only a failure uses it up.
const patience = 3 * time.Minute

func findBrowser() string {
	for _, name := range []string{os.Getenv("M2GO_BROWSER"), "chromium", "chromium-browser", "google-chrome"} {
		path, err := exec.LookPath(name)
		if err == nil {
			return path
		}
	}
	return ""
}

// startBrowser returns the context of a browser that lasts as long as the test.
func startBrowser(t *testing.T) context.Context {
	t.Helper()
	path := findBrowser()
	if path == "" {
		// Unlike the test's log, standard error is shown without -v when the package is tested from its own folder.
		fmt.Fprintln(os.Stderr, t.Name(), "is skipped: there is no chromium on the PATH, and M2GO_BROWSER names no browser")
		t.SkipNow()
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.StartTimeout(patience),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		// Chromium will not start as root with its sandbox.
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	allocator, stopAllocator := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stopAllocator)
	browser, stopBrowser := chromedp.NewContext(allocator)
	t.Cleanup(stopBrowser)
	err := chromedp.Do(browser)
	if err != nil {
		t.Fatal(err)
	}
	return browser
}

// serveLocally does what m2go debug does, and returns the address.
func serveLocally(t *testing.T, files server.Files) string {
	t.Helper()
	s, err := server.Listen(server.Options{Files: files})
	if err != nil {
		t.Fatal(err)
	}
	go func() { _ = s.Serve(t.Context()) }() // if it fails, so does the page
	return s.Address()
}

// serveStatically hosts the static site in a subfolder, as a course's web space would, and returns the address.
func serveStatically(t *testing.T) string {
	t.Helper()
	root := t.TempDir()
	err := site.Write(t.Context(), filepath.Join(root, "course"))
	if err != nil {
		t.Fatal(err)
	}
	host := httptest.NewServer(http.FileServer(http.Dir(root)))
	t.Cleanup(host.Close)
	return host.URL + "/course/"
}

// tab is an open page. Its methods end the test if they fail.
type tab struct {
	t   *testing.T
	ctx context.Context
}

// openTab opens the page at the size of a small laptop. The test fails if the page throws an exception or breaks its policy.
func openTab(browser context.Context, t *testing.T, address string) tab {
	t.Helper()
	ctx, closeTab := chromedp.NewContext(browser)
	messages := chromedp.Console(ctx)
	done := make(chan struct{})
	go func() {
		defer close(done)
		for message, err := range messages {
			if err == nil && (message.Type == chromedp.ConsoleException || message.Source == "security") {
				t.Errorf("the page reports: %s (%s:%d)", message.Text, message.URL, message.Line+1)
			}
		}
	}()
	t.Cleanup(func() {
		closeTab()
		<-done
	})
	page := tab{t, ctx}
	page.do(chromedp.EmulateViewport(1280, 720), chromedp.Navigate(address))
	page.wantText("#status", "Ready")
	return page
}

// in returns the same page, for a subtest.
func (p tab) in(t *testing.T) tab { return tab{t, p.ctx} }

func (p tab) do(actions ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	for _, action := range actions {
		perform(p, action)
	}
}

func perform[T any](p tab, action chromedp.Action[T]) T {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	result, err := chromedp.Run(ctx, action)
	if err != nil {
		p.t.Fatal(err)
	}
	return result
}

// script fills the %s of some JavaScript with string literals.
func script(format string, values ...string) string {
	var literals []any
	for _, value := range values {
		literal, _ := json.Marshal(value) // a string always encodes
		literals = append(literals, literal)
	}
	return fmt.Sprintf(format, literals...)
}

// await returns the value of a JavaScript expression once it is accepted. Each try waits for the page to draw itself.
func (p tab) await(expression, wanted string, accept func(string) bool) string {
	p.t.Helper()
	deadline := time.Now().Add(patience)
	for {
		got := perform(p, chromedp.Evaluate[string]("new Promise(requestAnimationFrame).then(() => "+expression+")", chromedp.EvalAwaitPromise))
		if accept(got) {
			return got
		}
		if time.Now().After(deadline) {
			notice := perform(p, chromedp.Evaluate[string](textOf("#notice:not([hidden]) span")))
			p.t.Fatalf("%s\nis %q, want %s; the notice is %q", expression, got, wanted, notice)
		}
	}
}

// textOf returns JavaScript for the texts of all the elements that match, with a bar between them.
func textOf(selector string) string {
	return script(`[...document.querySelectorAll(%s)].map((e) => e.textContent.trim()).join("|")`, selector)
}

func (p tab) wantText(selector, want string) {
	p.t.Helper()
	p.await(textOf(selector), fmt.Sprintf("%q", want), func(got string) bool { return got == want })
}

func (p tab) wantPart(selector, want string) {
	p.t.Helper()
	p.await(textOf(selector), fmt.Sprintf("it to contain %q", want), func(got string) bool { return strings.Contains(got, want) })
}

// locate waits for the first element that matches and has some text in it, and returns a point near its left edge.
func (p tab) locate(selector, text string) (x, y float64) {
	p.t.Helper()
	expression := script(`(() => {
		const found = [...document.querySelectorAll(%s)].find((e) => e.textContent.includes(%s));
		found?.scrollIntoView({block: "nearest"});
		const box = found?.getBoundingClientRect();
		return box?.height ? (box.left + 4) + " " + (box.top + box.height / 2) : "";
	})()`, selector, text)
	p.await(expression, "a place on the page", func(got string) bool {
		_, err := fmt.Sscan(got, &x, &y)
		return err == nil
	})
	return x, y
}

func (p tab) click(selector, text string) {
	p.t.Helper()
	p.do(chromedp.MouseClickXY(p.locate(selector, text)))
}

func (p tab) hover(selector, text string) {
	p.t.Helper()
	x, y := p.locate(selector, text)
	p.do(chromedp.MouseEvent("mouseMoved", x, y))
}

func (p tab) press(keys string) {
	p.t.Helper()
	p.do(chromedp.KeyEvent(keys))
}

func (p tab) run(format string, values ...string) {
	p.t.Helper()
	p.do(chromedp.Evaluate[chromedp.Void]("{" + script(format, values...) + "}"))
}

// choose picks the option of a menu that has some text in it.
func (p tab) choose(selector, text string) {
	p.t.Helper()
	p.run(`const menu = document.querySelector(%s);
		menu.selectedIndex = [...menu.options].findIndex((option) => option.text.includes(%s));
		menu.dispatchEvent(new Event("change"))`, selector, text)
}

// example opens an example, and waits until it has loaded.
func (p tab) example(title, file string) {
	p.t.Helper()
	p.leaveProgram()
	p.choose("#examples", title)
	p.wantText("#name", file)
}

// drop drops a file on the page. Each character of the content stands for one byte.
func (p tab) drop(name, content string) {
	p.t.Helper()
	p.run(`const dataTransfer = new DataTransfer();
		dataTransfer.items.add(new File([Uint8Array.from(%s, (c) => c.charCodeAt(0))], %s));
		document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}))`, content, name)
}

// open drops a program, and waits until it has loaded.
func (p tab) open(name, content string) {
	p.t.Helper()
	p.leaveProgram()
	p.drop(name, content)
	p.wantText("#name", name)
}

// leaveProgram takes the focus and the pointer out of the panes, and keeps the name of the last program from passing for that of the next.
func (p tab) leaveProgram() {
	p.t.Helper()
	p.run(`document.getElementById("name").textContent = ""; document.activeElement.blur()`)
	p.hover("h1", "")
}
