// The baselines for matching and flow, each behind a fast hand-tuned C++ reader.
//
//   g++ -O3 -march=native peers.cpp -o peers -lcxsparse -llemon
//   zstd -dc FILE.zst | peers dmperm|karp-sipser|lemon
//   zstd -dc FILE.zst | peers lemon MATES
//   peers preflow < NETWORK
//
// Standard input is a clean Matrix Market pattern (dmperm), a DIMACS network from
// node 1 to node 2 with no "n" lines (preflow), or a DIMACS graph (the rest).
// Prints the matching's size and the seconds to read and to solve; the
// solve time includes building the peer's own graph structure.
// MATES, from mis-solve --mates, is a warm start.
// Needs Debian's libsuitesparse-dev and liblemon-dev.
#include <lemon/matching.h>
#include <lemon/preflow.h>
#include <lemon/smart_graph.h>
#include <suitesparse/cs.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <numeric>
#include <random>
#include <string>
#include <vector>

struct Graph {
    int rows = 0, cols = 0;
    bool network = false;
    std::vector<int> u, v, capacity;
};

static Graph read_graph() {
    Graph g;
    char line[256];
    long m = 0;
    while (fgets(line, sizeof line, stdin)) {
        if (sscanf(line, "p edge %d %ld", &g.rows, &m) == 2) { g.cols = g.rows; break; }
        if (sscanf(line, "p max %d %ld", &g.rows, &m) == 2) { g.network = true; break; }
        if (sscanf(line, "%d %d %ld", &g.rows, &g.cols, &m) == 3) break;
    }
    g.u.reserve(m), g.v.reserve(m);
    static char block[1 << 16];
    int x = 0;
    while (size_t n = fread(block, 1, sizeof block, stdin))
        for (size_t i = 0; i < n; i++) {
            unsigned digit = block[i] - '0';
            if (digit < 10) x = x * 10 + digit;
            else if (x && g.network && g.v.size() > g.capacity.size()) g.capacity.push_back(x), x = 0;
            else if (x) (g.u.size() == g.v.size() ? g.u : g.v).push_back(x - 1), x = 0;
        }
    return g;
}

// Adjacency lists of `from`, in compressed form.
static void compress(int n, const std::vector<int>& from, const std::vector<int>& to,
                     std::vector<int>& start, std::vector<int>& next) {
    start.assign(n + 2, 0), next.resize(from.size());
    for (int x : from) start[x + 2]++;
    std::partial_sum(start.begin(), start.end(), start.begin());
    for (size_t e = 0; e < from.size(); e++) next[start[from[e] + 1]++] = to[e];
}

// The columns of the matching are all but the first group of the coarse decomposition.
static int dmperm(const Graph& g) {
    std::vector<int> start, row;
    compress(g.cols, g.v, g.u, start, row);
    cs_di matrix{int(row.size()), g.rows, g.cols, start.data(), row.data(), nullptr, -1};
    cs_did* blocks = cs_di_dmperm(&matrix, 0);
    return blocks ? g.cols - blocks->cc[1] : -1;
}

static const char* mates_path = nullptr;

static int lemon_matching(const Graph& g) {
    lemon::SmartGraph h;
    h.reserveNode(g.rows), h.reserveEdge(g.u.size());
    for (int i = 0; i < g.rows; i++) h.addNode();
    for (size_t e = 0; e < g.u.size(); e++) h.addEdge(h.nodeFromId(g.u[e]), h.nodeFromId(g.v[e]));
    lemon::MaxMatching<lemon::SmartGraph> matching(h);
    if (!mates_path) return matching.run(), matching.matchingSize();
    std::vector<int> mate(g.rows, -1);
    std::ifstream mates(mates_path);
    for (int& x : mate) mates >> x;
    lemon::SmartGraph::EdgeMap<bool> start(h, false);
    for (size_t e = 0; e < g.u.size(); e++)
        if (mate[g.u[e]] == g.v[e]) start[h.edgeFromId(e)] = true, mate[g.u[e]] = mate[g.v[e]] = -1;
    if (!mates || !matching.matchingInit(start)) return -1;
    if (g.u.size() < 2 * size_t(g.rows)) matching.startSparse();  // the choice that run() makes
    else matching.startDense();
    return matching.matchingSize();
}

// The first phase of push-relabel gives the value of the flow.
static int preflow(const Graph& g) {
    lemon::SmartDigraph h;
    h.reserveNode(g.rows), h.reserveArc(g.u.size());
    for (int i = 0; i < g.rows; i++) h.addNode();
    for (size_t a = 0; a < g.u.size(); a++) h.addArc(h.nodeFromId(g.u[a]), h.nodeFromId(g.v[a]));
    lemon::SmartDigraph::ArcMap<int> capacity(h);
    for (size_t a = 0; a < g.u.size(); a++) capacity[h.arcFromId(a)] = g.capacity[a];
    lemon::Preflow<lemon::SmartDigraph> flow(h, capacity, h.nodeFromId(0), h.nodeFromId(1));
    flow.runMinCut();
    return flow.flowValue();
}

static std::vector<int> shuffled(size_t m) {
    std::vector<int> order(m);
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), std::mt19937_64(1));
    return order;
}

// Karp-Sipser with the degree-one rule: the usual warm start for exact matching.
static int karp_sipser(const Graph& g) {
    std::vector<int> from(g.u), to(g.v), start, next, degree(g.rows), leaves;
    from.insert(from.end(), g.v.begin(), g.v.end()), to.insert(to.end(), g.u.begin(), g.u.end());
    compress(g.rows, from, to, start, next);
    std::vector<bool> used(g.rows);
    for (int x = 0; x < g.rows; x++)
        if ((degree[x] = start[x + 1] - start[x]) == 1) leaves.push_back(x);
    int size = 0;
    auto match = [&](int a, int b) {
        if (a == b || used[a] || used[b]) return;
        used[a] = used[b] = true, size++;
        for (int x : {a, b})
            for (int i = start[x]; i < start[x + 1]; i++)
                if (!used[next[i]] && --degree[next[i]] == 1) leaves.push_back(next[i]);
    };
    for (int e : shuffled(g.u.size())) {
        while (!leaves.empty()) {
            int x = leaves.back();
            leaves.pop_back();
            for (int i = start[x]; i < start[x + 1] && !used[x]; i++) match(x, next[i]);
        }
        match(g.u[e], g.v[e]);
    }
    return size;
}

int main(int argc, char** argv) {
    std::string name = argc == 2 || argc == 3 ? argv[1] : "";
    if (argc == 3) mates_path = argv[2];
    auto solve = name == "dmperm" ? dmperm : name == "lemon" ? lemon_matching
               : name == "karp-sipser" ? karp_sipser : name == "preflow" ? preflow : nullptr;
    if (!solve) return fputs("usage: peers dmperm|karp-sipser|lemon|preflow < FILE\n", stderr), 2;
    auto now = [] { return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count(); };
    double t0 = now();
    Graph g = read_graph();
    double t1 = now();
    int size = solve(g);
    printf("{\"size\": %d, \"read\": %.3f, \"solve\": %.3f}\n", size, t1 - t0, now() - t1);
}
