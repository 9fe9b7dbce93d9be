#!/usr/bin/env bash
# Labels in the real Label Studio with `cotag serve` as its model, after scripts/build.sh. It takes some minutes.
# Label Studio has many dependencies, so it gets an environment of its own: LABEL_STUDIO_ENV, or one in build/.
set -euo pipefail
cd "$(dirname "$0")/../.."

environment=${LABEL_STUDIO_ENV:-build/label-studio}
if [[ ! -x $environment/bin/label-studio ]]; then
  scripts/packages.sh test
  python3 -m venv "$environment"
  "$environment/bin/pip" install --quiet label-studio==1.23.2
fi
PYTHONPATH=tests/serve "$environment/bin/python" tests/platforms/label_studio_run.py "${COTAG_BUILD_DIR:-build}/bin/cotag"
