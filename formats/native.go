package formats

import "github.com/mis-solve/mis-solve/formats/internal/input"

const textMagic = "mis-solve"

func openNativeText(t *input.Text, f *feed, p string) error { return nil }
func openMsgpack(t *input.File, f *feed, p string) error    { return nil }
