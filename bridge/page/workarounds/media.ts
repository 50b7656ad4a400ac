/**
 * WebKitGTK plays no audio or video from a custom scheme. This points media elements at the runtime's loopback server,
 * while the page goes on seeing the addresses that it set. See https://bugs.webkit.org/show_bug.cgi?id=146351
 */
import { ORIGIN } from "../../../common/manifest/mod.ts";
import { webAddressOf } from "../../protocol/web_address.ts";
import type { Frame, FramePatch } from "../frame.ts";

const MEDIA = "video, audio";

/** The media element whose source `element` gives. */
function mediaOf(element: Element): Element | null {
  return /^(video|audio|source)$/.test(element.localName) ? element.closest(MEDIA) : null;
}

/** What a protocol-relative source stands for. */
function otherHostAddress(href: string): string | undefined {
  return origin === ORIGIN ? webAddressOf(href, ORIGIN) : undefined;
}

export function redirectMedia(lookupUrl: string): FramePatch {
  const { getAttribute, setAttribute } = Element.prototype;
  const Request = XMLHttpRequest;
  /** The `src` attribute as the page wrote it. */
  const written = new WeakMap<Element, string>();
  let server: string | undefined;

  /** Synchronous, because a page expects to play as soon as it has set a source. The first call starts the server. */
  function serverUrl(): string {
    if (server) return server;
    const request = new Request();
    request.open("GET", lookupUrl, false);
    request.send();
    if (request.status !== 200) throw new Error(request.responseText);
    server = request.responseText;
    return server;
  }

  const restored = (url: string): string => server && url.startsWith(server) ? ORIGIN + url.slice(server.length) : url;

  /** Sets the `src` of a media element, or of a `source` in one. True if it now names another address. */
  function setSource(element: Element, media: Element, source: string): boolean {
    let target = source;
    let isServed = false;
    try {
      const { href } = new URL(restored(source), element.baseURI);
      if (source && href.startsWith(`${ORIGIN}/`)) {
        target = serverUrl() + href.slice(ORIGIN.length);
        isServed = target !== source;
      } else {
        target = otherHostAddress(href) ?? source;
      }
    } catch {
      // Not a URL, or no server: the element reports its own error.
    }
    const redirected = target !== source;
    written.delete(element);
    if (redirected) written.set(element, restored(source));
    if (isServed) {
      // With CORS, frames and sound from the server do not taint a canvas or an audio graph.
      if (!media.hasAttribute("crossorigin")) setAttribute.call(media, "crossorigin", "");
      media.toggleAttribute("data-htmltoapp-served", true);
    } else if (media.hasAttribute("data-htmltoapp-served") && restored(source) === source) {
      for (const name of ["crossorigin", "data-htmltoapp-served"]) media.removeAttribute(name);
    }
    setAttribute.call(element, "src", target);
    return redirected;
  }

  /** Redirects sources that markup has set. True if one of the `source` children changed. */
  function adopt(media: Element): boolean {
    function pending(element: Element): boolean {
      const { href } = new URL(getAttribute.call(element, "src") || "about:", element.baseURI);
      return href.startsWith(`${ORIGIN}/`) || otherHostAddress(href) !== undefined;
    }
    const changed = [media, ...media.querySelectorAll("source")].filter((element) => {
      try {
        return pending(element) && setSource(element, media, getAttribute.call(element, "src")!);
      } catch {
        return false;
      }
    });
    return changed.some((element) => element !== media);
  }

  function patchAddresses(prototype: HTMLMediaElement | HTMLSourceElement, property: "src" | "currentSrc"): void {
    const original = Object.getOwnPropertyDescriptor(prototype, property)!;
    Object.defineProperty(prototype, property, {
      ...original,
      get(this: Element): string {
        return restored(original.get!.call(this));
      },
      set: original.set && function (this: Element, value: unknown): void {
        this.setAttribute("src", String(value));
      },
    });
  }

  function patchAttributes(prototype: Element): void {
    prototype.getAttribute = function (this: Element, name: string): string | null {
      const value = getAttribute.call(this, name);
      return name === "src" && value !== null ? written.get(this) ?? restored(value) : value;
    };
    prototype.setAttribute = function (this: Element, name: string, value: string): void {
      const media = name === "src" ? mediaOf(this) : null;
      if (media) setSource(this, media, String(value));
      else setAttribute.call(this, name, value);
    };
  }

  function watchMarkup(frame: Frame, load: () => void): void {
    const observer = new frame.MutationObserver((records) => {
      for (const { addedNodes } of records) {
        for (const node of addedNodes as NodeListOf<Element>) {
          if (node.nodeType !== Node.ELEMENT_NODE) continue;
          const own = mediaOf(node);
          for (const media of own ? [own] : node.querySelectorAll(MEDIA)) if (adopt(media)) load.call(media);
        }
      }
    });
    const observe = (root: Node): void => observer.observe(root, { childList: true, subtree: true });
    const { attachShadow } = frame.Element.prototype;
    frame.Element.prototype.attachShadow = function (this: Element, init: ShadowRootInit): ShadowRoot {
      const root = attachShadow.call(this, init);
      observe(root);
      return root;
    };
    observe(frame.document);
  }

  return (frame) => {
    const media = frame.HTMLMediaElement.prototype;
    const { load, play } = media;
    for (const prototype of [media, frame.HTMLSourceElement.prototype]) patchAddresses(prototype, "src");
    patchAttributes(frame.Element.prototype);
    patchAddresses(media, "currentSrc");
    media.load = function (this: HTMLMediaElement): void {
      adopt(this);
      load.call(this);
    };
    media.play = function (this: HTMLMediaElement): Promise<void> {
      if (adopt(this)) load.call(this);
      return play.call(this);
    };
    frame.Audio = new Proxy(frame.Audio, {
      construct(target, args, newTarget): HTMLAudioElement {
        const audio: HTMLAudioElement = Reflect.construct(target, args, newTarget);
        adopt(audio);
        return audio;
      },
    });
    watchMarkup(frame, load);
  };
}
