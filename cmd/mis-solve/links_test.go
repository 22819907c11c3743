package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/mis-solve/mis-solve/internal/must"
)

var (
	fencedCode  = regexp.MustCompile("(?ms)^```.*?^```$")
	inlineCode  = regexp.MustCompile("`[^`\n]*`")
	linkTarget  = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	headingText = regexp.MustCompile(`(?m)^#+ +(.*)$`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN_ -]`)
)

// proseOf returns a page without its code blocks.
func proseOf(path string) string {
	page := strings.ReplaceAll(string(must.Get(os.ReadFile(path))), "\r\n", "\n")
	return fencedCode.ReplaceAllString(page, "")
}

// anchorsOf returns the anchors of a page's headings, as GitHub makes them: in lower case, without punctuation, with
// hyphens for spaces, and numbered if they repeat.
func anchorsOf(path string) map[string]bool {
	anchors := map[string]bool{}
	for _, heading := range headingText.FindAllStringSubmatch(proseOf(path), -1) {
		plain := strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-")
		anchor := plain
		for n := 1; anchors[anchor]; n++ {
			anchor = fmt.Sprint(plain, "-", n)
		}
		anchors[anchor] = true
	}
	return anchors
}

func TestDocsLinks(t *testing.T) {
	for _, page := range append(must.Get(filepath.Glob("../../docs/*.md")), "../../README.md") {
		for _, link := range linkTarget.FindAllStringSubmatch(inlineCode.ReplaceAllString(proseOf(page), ""), -1) {
			if strings.Contains(link[1], "://") {
				continue
			}
			file, anchor, hasAnchor := strings.Cut(link[1], "#")
			target := page
			if file != "" {
				target = filepath.Join(filepath.Dir(page), file)
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s links to %s, which does not exist", filepath.Base(page), link[1])
			} else if hasAnchor && filepath.Ext(target) == ".md" && !anchorsOf(target)[anchor] {
				t.Errorf("%s links to %s, but that page has no such heading", filepath.Base(page), link[1])
			}
		}
	}
}
