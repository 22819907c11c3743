package mem

import (
	"testing"
	"testing/fstest"
)

func TestAvailableHonoursControlGroups(t *testing.T) {
	for want, files := range map[int64]map[string]string{
		2048000: {"proc/self/cgroup": "0::/a\n", "sys/fs/cgroup/a/memory.max": "max\n"},
		750: {
			"proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/b/memory.max": "max\n", "sys/fs/cgroup/a/memory.max": "1000\n",
			"sys/fs/cgroup/a/memory.current": "400\n", "sys/fs/cgroup/a/memory.stat": "anon 250\ninactive_file 100\nactive_file 50\n",
		},
		530: {
			"proc/self/cgroup": "0::/a\n", "sys/fs/cgroup/a/memory.max": "max\n", "sys/fs/cgroup/a/memory.high": "800\n",
			"sys/fs/cgroup/a/memory.current": "300\n", "sys/fs/cgroup/a/memory.stat": "slab_reclaimable 30\nslab_unreclaimable 7\n",
		},
		600: {
			"proc/self/cgroup": "3:cpu:/x\n4:memory:/hidden\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "900\n",
			"sys/fs/cgroup/memory/memory.usage_in_bytes": "300\n",
		},
	} {
		root := fstest.MapFS{"proc/meminfo": {Data: []byte("MemTotal: 9000 kB\nMemAvailable: 2000 kB\n")}}
		for name, content := range files {
			root[name] = &fstest.MapFile{Data: []byte(content)}
		}
		if got := availableIn(root); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
}
