// Package browsertest tests the debugger's page in Chromium, as m2go debug serves it and as a static site.
// The tests look for the browser on the PATH, or take it from the variable M2GO_BROWSER.
package browsertest
