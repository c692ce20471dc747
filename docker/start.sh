#!/bin/sh
# Started as root, this runs its arguments as the owner of /work. A rootless engine
# shows the host's user as root, so there too the files that it makes are theirs.
set -eu
if [ "$(id -u)" = 0 ] && [ "$(stat -c %u /work)" != 0 ]; then
	exec setpriv --reuid "$(stat -c %u /work)" --regid "$(stat -c %g /work)" --clear-groups "$@"
fi
exec "$@"
