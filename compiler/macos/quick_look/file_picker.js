/**
 * The first script of every Quick Look page. The extension gets the file by adding a file input and its label to the
 * body, and clicking the middle of the view. Whatever covers, hides or moves that label would leave Finder waiting for
 * ever, so this lifts the two out of the page's reach before the click comes.
 * https://github.com/jtbandes/quicklookjs/blob/v1.0.1/PreviewExtension/PreviewViewController.swift
 */
(function protectFilePicker() {
  const INPUT_ID = /^[0-9a-f]{32}$/;
  const getPreviewedFile = quicklook.getPreviewedFile;
  const host = document.createElement("quicklook-file-picker");
  host.style.cssText = "all: initial !important; position: fixed !important; z-index: 2147483647 !important";
  // A modal dialog is above the page's own modal dialogs. macOS 12 has the element from 12.3 on.
  const dialog = host.attachShadow({ mode: "closed" }).appendChild(document.createElement("dialog"));
  dialog.style.cssText = "display: block; padding: 0; border: 0";

  for (const type of ["pointerdown", "mousedown", "pointerup", "mouseup", "click"]) {
    addEventListener(type, (event) => {
      if (event.target === host) event.stopImmediatePropagation();
    }, { capture: true });
  }

  function liftLabel(records) {
    const added = records.flatMap(({ addedNodes }) => [...addedNodes]);
    const label = added.find((node) => node instanceof HTMLLabelElement && INPUT_ID.test(node.htmlFor));
    if (!label?.control) return;
    dialog.append(label.control, label);
    document.documentElement.append(host);
    dialog.showModal?.();
  }

  async function pickFile() {
    if (!document.body) await new Promise((done) => addEventListener("DOMContentLoaded", done));
    const observer = new MutationObserver(liftLabel);
    observer.observe(document, { childList: true, subtree: true });
    try {
      return await getPreviewedFile();
    } finally {
      observer.disconnect();
      dialog.close?.();
      host.remove();
    }
  }

  let picked;
  quicklook.getPreviewedFile = () => picked ??= pickFile();
})();
