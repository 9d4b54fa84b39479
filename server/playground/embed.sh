#!/bin/sh
# Usage: embed.sh FILE...
# Prints the C table of assets that holds these files.
set -eu

url_path() {
    case $1 in
    */index.html) echo / ;;
    */page/*) echo "/playground/${1#*/page/}" ;;
    *) echo "/${1##*/}" ;;
    esac
}

content_type() {
    case $1 in
    *.html) echo 'text/html; charset=utf-8' ;;
    *.css) echo 'text/css; charset=utf-8' ;;
    *.js) echo 'text/javascript; charset=utf-8' ;;
    *.json) echo application/json ;;
    *.svg) echo image/svg+xml ;;
    *) echo "embed.sh: no content type is known for $1" >&2 && return 1 ;;
    esac
}

# Prints standard input as a Text.
text() {
    echo '{(const char *)(const unsigned char[]){'
    od -An -v -tu1 | awk '{ size += NF; gsub(/[0-9]+/, "&,"); print } END { print "}, " size "}," }'
}

echo '#include "server/playground/assets.h"'
echo 'const Asset ASSETS[] = {'
for file in "$@"; do
    type=$(content_type "$file")
    hash=$(sha256sum <"$file" | cut -c 1-16)
    printf '{"%s", "%s", "W/\\"%s\\"",\n' "$(url_path "$file")" "$type" "$hash"
    text <"$file"
    gzip -9 --no-name <"$file" | text
    echo '},'
done
echo '{0}};'
