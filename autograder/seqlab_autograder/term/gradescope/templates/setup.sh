#!/usr/bin/env bash
# Gradescope runs this once, to build the image. All of it lands in `venv`, beside `source`.
set -euo pipefail
here="$(cd "$(dirname "$0")" && pwd)"
if [ -d "$here/source/course" ]; then here="$here/source"; fi
if [ -d "$here/course" ]; then source="$here"; else source=/autograder/source; fi
venv="$(dirname "$source")/venv"

if [ ! -x "$venv/bin/python" ]; then
    for python in python3 python3.13 python3.12 python3.11; do
        if "$python" -c 'import ensurepip, sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            "$python" -m venv "$venv"
            break
        fi
    done
fi
if [ ! -x "$venv/bin/python" ]; then
    echo "This image has no Python 3.11 or later that can make a venv: fetching one with uv."
    python3 -m pip install --target "$venv-tools" uv
    UV_PYTHON_INSTALL_DIR="$venv-python" "$venv-tools/bin/uv" venv --seed --python 3.12 "$venv"
fi

"$venv/bin/python" -m pip install --quiet --requirement "$source/requirements.txt"
"$venv/bin/python" -m pip install --quiet --no-deps --ignore-installed "$source"/seqlab-*.whl
