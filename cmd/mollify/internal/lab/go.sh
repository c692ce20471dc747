#!/bin/sh
# The kernel finds this script first on its PATH, under the name go.

# Take this folder off PATH, which leaves the real go.
here=${0%/*}:
PATH=${PATH%%"$here"*}${PATH#*"$here"}

# Cells are built in a temporary folder. A go.work above it is a stray.
if [ "$1" != work ] && [ ! -f go.work ]; then
	export GOWORK="${GOWORK:-off}"
fi

# GoNB runs go get for every cell, which asks the network about checksums and
# retractions even if every module is cached. So try the cache alone first. That
# downloads nothing, and what it holds was verified when it came.
case "$*" in
"get" | "get -t")
	GOPROXY=off GONOPROXY=none GONOSUMDB='*' go "$@" 2>/dev/null && exit
	;;
esac
exec go "$@"
