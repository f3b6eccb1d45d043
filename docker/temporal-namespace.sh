#!/bin/sh
# Waits for Temporal, and makes Millrace's namespace if it is missing. It reads the same TEMPORAL_ settings as Millrace.
set -eu

namespace="${TEMPORAL_NAMESPACE:-default}"
for _ in $(seq 120); do
  temporal operator namespace describe --namespace "$namespace" >/dev/null 2>&1 && exit 0
  # Millrace never reads the history of a workflow that has ended.
  temporal operator namespace create --namespace "$namespace" --retention 1h && exit 0
  sleep 1
done
exit 1
