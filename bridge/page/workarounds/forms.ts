/**
 * A form that posts to another site can neither replace the app nor go to the browser, which would lose its body. So it
 * is given a window of its own as its target, for the moment in which it is sent. A protocol-relative action is
 * made whole for that moment too.
 */
import { ORIGIN } from "../../../common/manifest/mod.ts";
import { webAddressOf } from "../../protocol/web_address.ts";
import type { Channel } from "../channel.ts";
import { newNumber } from "../files/content.ts";
import { type Frame, type FramePatch, leavesPage } from "../frame.ts";

/** Read as attributes, since a field named `action` or `target` hides the form's property. */
function settingOf(name: string, form: HTMLFormElement, submitter: Element | null): string {
  return submitter?.getAttribute(`form${name}`) ?? Element.prototype.getAttribute.call(form, name) ?? "";
}

/** Overrides a form's attribute, and returns the function that restores it. */
function override(setting: string, ours: string, form: HTMLFormElement, submitter: Element | null): () => void {
  const [element, name] = submitter?.hasAttribute(`form${setting}`) ? [submitter, `form${setting}`] : [form, setting];
  const before = element.getAttribute(name);
  element.setAttribute(name, ours);
  return () => {
    if (element.getAttribute(name) !== ours) return;
    if (before === null) element.removeAttribute(name);
    else element.setAttribute(name, before);
  };
}

export function redirectForms(channel: Channel): FramePatch {
  /** Returns what to do once the form has been sent. */
  function prepare(frame: Frame, form: HTMLFormElement, submitter: Element | null): (() => void) | undefined {
    let url: URL;
    try {
      url = new URL(settingOf("action", form, submitter), frame.document.baseURI);
    } catch {
      return undefined;
    }
    const undos: (() => void)[] = [];
    const webAddress = origin === ORIGIN ? webAddressOf(url.href, ORIGIN) : undefined;
    if (webAddress) {
      url = new URL(webAddress);
      undos.push(override("action", webAddress, form, submitter));
    }
    const isPost = settingOf("method", form, submitter).toLowerCase() === "post";
    const isElsewhere = /^https?:$/.test(url.protocol) && url.origin !== origin;
    const replacesApp = leavesPage(frame, settingOf("target", form, submitter));
    const needsWindow = replacesApp && isPost && isElsewhere && !channel.state.window.isPopup;
    if (needsWindow || !replacesApp) channel.call("page.gesture", { form: { url: url.href } }).catch(() => {});
    // A named target, unlike `_blank`, lets the new window keep its opener.
    if (needsWindow) undos.push(override("target", `form-${newNumber()}`, form, submitter));
    return undos.length > 0 ? () => undos.forEach((undo) => undo()) : undefined;
  }

  return (frame) => {
    function onSubmit({ target, submitter }: SubmitEvent): void {
      const undo = prepare(frame, target as HTMLFormElement, submitter ?? null);
      if (undo) setTimeout(undo);
    }
    // A `submit` event does not leave its shadow tree, so each tree needs a listener.
    function listenInTreeOf(node: EventTarget): void {
      const root = node instanceof frame.Node ? node.getRootNode() : undefined;
      if (root instanceof frame.ShadowRoot) root.addEventListener("submit", onSubmit as EventListener, true);
    }
    frame.addEventListener("submit", onSubmit, true);
    for (const type of ["click", "keydown"]) {
      frame.addEventListener(type, (event) => listenInTreeOf(event.composedPath()[0]), true);
    }

    const prototype = frame.HTMLFormElement.prototype;
    const { submit, requestSubmit } = prototype;
    prototype.submit = function (this: HTMLFormElement): void {
      const undo = prepare(frame, this, null);
      submit.call(this);
      undo?.();
    };
    // Safari has `requestSubmit` from version 16.
    if (!requestSubmit) return;
    prototype.requestSubmit = function (this: HTMLFormElement, ...args): void {
      listenInTreeOf(this);
      requestSubmit.apply(this, args);
    };
  };
}
