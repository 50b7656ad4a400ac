/**
 * Under `run --quick-look`, gives a page what the extension would, and fails where that would. It runs before the
 * page's own markup is read.
 * https://github.com/jtbandes/quicklookjs/blob/v1.0.1/PreviewExtension/PreviewViewController.swift
 */

// The extension declares these two, so a classic script that declares either does not run.
// deno-lint-ignore no-unused-vars
let resolve, reject;

(function provideQuickLook({ url, name, path, lastModified }) {
  // At once, while no policy of the page's can forbid it.
  const content = fetch(url).then((response) => response.blob());

  // Finder shows nothing of the page until it has finished.
  const cover = document.documentElement.appendChild(document.createElement("quicklook-cover"));
  cover.style.cssText = `
    position: fixed; inset: 0; z-index: 2147483647; display: grid; place-content: center; padding: 2em;
    background: Canvas; color: CanvasText; font: 14px system-ui, sans-serif; pointer-events: none`;
  function showCover(message) {
    cover.textContent = message;
  }
  showCover("Waiting for quicklook.finishedLoading()");
  addEventListener("error", ({ message }) => showCover(`The page failed: ${message}`));
  addEventListener("unhandledrejection", ({ reason }) => showCover(`The page failed: ${reason}`));

  /** The extension gets the file only if its click in the middle of the view lands on a label that it adds. */
  async function clickFileInput() {
    const input = document.body.appendChild(document.createElement("input"));
    // Disabled, so that no panel opens.
    Object.assign(input, { id: crypto.randomUUID().replaceAll("-", ""), type: "file", disabled: true, hidden: true });
    const label = document.body.appendChild(document.createElement("label"));
    label.htmlFor = input.id;
    label.style.cssText = "position: fixed; display: block; margin: 0; padding: 0; inset: 0";
    await new Promise(requestAnimationFrame);
    const isHit = label.getRootNode().elementFromPoint?.(innerWidth / 2, innerHeight / 2) === label &&
      label.dispatchEvent(new MouseEvent("click", { bubbles: true, cancelable: true, composed: true }));
    label.remove();
    input.remove();
    if (!isHit) throw new Error("Finder could not hand over the file. Do not hide <html> before the page has it.");
  }

  globalThis.quicklook = {
    async getPreviewedFile() {
      await clickFileInput();
      const blob = await content;
      return { file: new File([blob], name, { type: blob.type.split(";")[0], lastModified }), path };
    },
    finishedLoading() {
      cover.remove();
      return Promise.resolve();
    },
  };
})(JSON.parse(document.currentScript.dataset.file));
