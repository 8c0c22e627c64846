// Prints the files of the working folder that Docker's own matcher leaves out of a build context.
package main

import (
	"fmt"
	"os"
	"path"

	"github.com/docker/docker/builder/dockerignore"
	"github.com/moby/patternmatcher"
)

func must[T any](value T, err error) T {
	if err != nil {
		os.Exit(1)
	}
	return value
}

func walk(matcher *patternmatcher.PatternMatcher, folder string, parent patternmatcher.MatchInfo) {
	for _, entry := range must(os.ReadDir(folder)) {
		name := path.Join(folder, entry.Name())
		ignored, info, err := matcher.MatchesUsingParentResults(name, parent)
		must(0, err)
		if entry.IsDir() {
			walk(matcher, name, info)
		} else if ignored {
			fmt.Print(name, "\x00")
		}
	}
}

func main() {
	patterns := must(dockerignore.ReadAll(must(os.Open(".dockerignore"))))
	walk(must(patternmatcher.New(patterns)), ".", patternmatcher.MatchInfo{})
}
