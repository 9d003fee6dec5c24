"""Debian's Chromium, without a screen or a network."""

import os
import shutil
from contextlib import contextmanager

from selenium import webdriver


@contextmanager
def opened(page, width=1200, height=900):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    quiet = "gpu", "quic", "background-networking", "component-update", "sync", "dev-shm-usage"
    flags = ["headless", "no-first-run", *(f"disable-{each}" for each in quiet)]
    for flag in [*flags, f"window-size={width},{height}", *["no-sandbox"] * (os.geteuid() == 0)]:
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    # Given the driver's path, Selenium does not look for one to download.
    service = webdriver.ChromeService(shutil.which("chromedriver"))
    with webdriver.Chrome(options, service) as browser:
        browser.get(page.as_uri())
        yield browser
