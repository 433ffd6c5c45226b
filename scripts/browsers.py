"""Drive the system's own Chromium and Firefox with Playwright, which then downloads nothing."""

import os
import shutil

from playwright.sync_api import Browser, Page, Playwright

PROGRAMS = {"chromium": ("chromium", "chromium-browser"), "firefox": ("firefox-esr", "firefox")}
_PAPERS_CM = {"A4": (21.0, 29.7), "Letter": (21.59, 27.94)}


def launch(playwright: Playwright, name: str) -> Browser:
    """Start one of `PROGRAMS`, with no window."""
    program = next(filter(None, map(shutil.which, PROGRAMS[name])), None)
    if program is None:
        raise FileNotFoundError(f"{name} is not on the PATH: apt-get install {PROGRAMS[name][0]}")
    if name == "firefox":
        # This channel speaks WebDriver BiDi, and so needs no patched build.
        return playwright.firefox.launch(channel="moz-firefox", executable_path=program)
    return playwright.chromium.launch(executable_path=program, chromium_sandbox=os.geteuid() != 0)


def printed(page: Page, paper: str) -> bytes:
    """Print a page on A4 or Letter, as a PDF."""
    browser = page.context.browser
    # Playwright sends inches, which Firefox takes for centimetres.
    unit = "in" if browser and browser.browser_type.name == "firefox" else "cm"
    width, height = (f"{size}{unit}" for size in _PAPERS_CM[paper])
    return page.pdf(width=width, height=height)
