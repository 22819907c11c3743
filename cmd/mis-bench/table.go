package main

// This file prints Markdown tables.

import (
	"fmt"
	"math"
	"strings"
)

func header(columns ...string) {
	fmt.Printf("| %s |\n|---|%s\n", strings.Join(columns, " | "), strings.Repeat("--:|", len(columns)-1))
}

func row(cells ...any) {
	for _, cell := range cells {
		if x, ok := cell.(float64); ok {
			cell = fmt.Sprintf("%.2f", x)
		}
		fmt.Printf("| %v ", cell)
	}
	fmt.Println("|")
}

// share rounds down.
func share(part, whole int64, digits int) string {
	scale := math.Pow10(digits)
	return fmt.Sprintf("%.*f", digits, math.Floor(scale*float64(part)/float64(whole))/scale)
}
