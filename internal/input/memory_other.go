//go:build !linux

package input

// systemHas has no way to tell here, so only GOMEMLIMIT limits a model.
func systemHas(_, _ int64) bool { return true }
