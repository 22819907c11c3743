# The .deb. packaging/build runs nFPM in a folder that holds one platform's files.
name: mis-solve
arch: ${ARCH}
version: ${VERSION}
section: math
priority: optional
maintainer: The mis-solve authors
description: |
  large matchings and matroid intersections, with a proved bound
  It solves matching, assignment, structural rank, rainbow forests, common
  bases of matrices and routing, from graphs, matrices and tables.
contents:
  - {src: mis-solve, dst: /usr/bin/mis-solve}
  - {src: mis-solve.1.gz, dst: /usr/share/man/man1/mis-solve.1.gz}
  - {src: completions/mis-solve.bash, dst: /usr/share/bash-completion/completions/mis-solve}
  - {src: completions/mis-solve.zsh, dst: /usr/share/zsh/vendor-completions/_mis-solve}
  - {src: completions/mis-solve.fish, dst: /usr/share/fish/vendor_completions.d/mis-solve.fish}
  - {src: lintian-overrides, dst: /usr/share/lintian/overrides/mis-solve}
  - {src: THIRD-PARTY-NOTICES.txt, dst: /usr/share/doc/mis-solve/copyright}
  - {src: README.md, dst: /usr/share/doc/mis-solve/README.md}
  - {src: docs, dst: /usr/share/doc/mis-solve/docs, type: tree}
  - {src: testdata, dst: /usr/share/doc/mis-solve/testdata, type: tree}
