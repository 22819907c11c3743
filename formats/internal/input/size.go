package input

// Size is the file's as it is stored, or 0 for a pipe. isPlain is true if that is also the size of its content.
func (f *File) Size() (size int64, isPlain bool) { return f.size, f.stored != nil }
