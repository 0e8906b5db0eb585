# Settings shared by xt/setup, .ci/run and xt/release.

CHECKOUT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

# xt/lib/AuthorTest.pm has the same defaults.
TOOLS=${JSON_XS_TOOLS:-$HOME/.cache/json-xs-tools}
SHARED=$(realpath -m "${JSON_XS_SHARED:-$CHECKOUT/../shared}")

OLDEST_RUST=1.85

. "$CHECKOUT/xt/lib/debian.sh"
. "$CHECKOUT/xt/lib/platforms.sh"
