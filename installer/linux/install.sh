#!/bin/sh
# Adds this folder's Basinlab to the user's menu, file types and ~/.local/bin. With --remove, takes it out again.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/basinlab.desktop
icon=$data/icons/hicolor/scalable/apps/basinlab.svg
type=$data/mime/packages/basinlab.xml
command=$HOME/.local/bin/basinlab

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$icon" "$type"
    [ ! -L "$command" ] || rm "$command"
    echo "Removed. You may delete $here."
else
    for file in "$entry" "$icon" "$type" "$command"; do mkdir -p "$(dirname "$file")"; done
    { grep -v '^Exec=' "$here/basinlab.desktop"; printf 'Exec="%s/basinlab" %%F\n' "$here"; } >"$entry"
    cp "$here/icon.svg" "$icon"
    cp "$here/basinlab.xml" "$type"
    if [ -L "$command" ] || [ ! -e "$command" ]; then ln -sf "$here/basinlab" "$command"; fi
    echo "Basinlab is in your menu. Keep $here where it is."
fi
update-mime-database "$data/mime" 2>/dev/null || true
update-desktop-database "$data/applications" 2>/dev/null || true
