# Sourced by the steps that need a browser.
if ! command -v "${CHROMEDRIVER:-chromedriver}" >/dev/null; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends chromium chromium-driver
fi
