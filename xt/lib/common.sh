# Settings shared by xt/setup, .ci/run and xt/release.

# xt/lib/AuthorTest.pm has the same default.
TOOLS=${JSON_XS_TOOLS:-$HOME/.cache/json-xs-tools}

OLDEST_RUST=1.85
