package command

import "testing"

func TestVersionClaimsOnlyWhatTheBuildKnows(t *testing.T) {
	for _, c := range []struct{ stamped, tag, commit, want string }{
		{"v1.2.0", "$unfilled", "$unfilled", "v1.2.0"},
		{"v0.0.0-20260101000000-0123456789ab+dirty", "$unfilled", "$unfilled", "v0.0.0-20260101000000-0123456789ab+dirty"},
		{"(devel)", "v1.2.0-3-g0123456", "0123456", "v1.2.0-3-g0123456"},
		{"(devel)", "", "0123456", "v0.0.0-archive.0123456"},
		{"(devel)", "$unfilled", "$unfilled", "v0.0.0-unknown"},
		{"", "$unfilled", "$unfilled", "v0.0.0-unknown"},
	} {
		if got := versionOf(c.stamped, c.tag, c.commit); got != c.want {
			t.Errorf("%+v: %s", c, got)
		}
	}
}
