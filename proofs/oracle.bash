#!/usr/bin/env bash
# Becomes build/proofs/oracle. The extracted evaluator recurses on the system's stack, whose size
# must be raised before the program starts.
ulimit -s hard
exec "$(realpath "$0").exe" "$@"
