"""Chromium for the browser tests: the one on the PATH if there is one, else Playwright's own."""

import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

_NO_NETWORK_OF_ITS_OWN = [
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@contextmanager
def chromium():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=_NO_NETWORK_OF_ITS_OWN)
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def watched_page(browser, **options):
    """A page that must raise no error, log none, and ask for nothing beyond the loopback."""
    context = browser.new_context(**options)
    page, troubles = context.new_page(), []

    def note_outside(request):
        if not request.url.startswith(("data:", "blob:", "file:", "http://127.0.0.1:")):
            troubles.append(request.url)

    page.on("request", note_outside)
    page.on("pageerror", lambda error: troubles.append(str(error)))
    page.on("console", lambda message: message.type == "error" and troubles.append(message.text))
    try:
        yield page
    finally:
        context.close()
    assert troubles == []
