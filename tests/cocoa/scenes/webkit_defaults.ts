import assert from "node:assert/strict";
import { textOrNothing } from "../../support/files.ts";
import { stateOf } from "../host/define.ts";
import { home, mainWindow } from "../host/helpers.ts";
import { isKindOf, nil, send, toObject } from "../host/objc.ts";
import { nextSheet, user } from "../stand_ins/panels.ts";
import { askUi, challenge, tellUi } from "../stand_ins/web_delegates.ts";
import { openPage, securityOrigin } from "../stand_ins/web_messages.ts";
import { settingsAtFirstView } from "../stand_ins/web_preferences.ts";
import { web } from "../stand_ins/webkit.ts";

const USE_CREDENTIAL = 0;
const REJECT_PROTECTION_SPACE = 3;

function preferences() {
  const { object: _object, owned: _owned, ...fields } = stateOf(web.view.configuration.preferences);
  return fields;
}

export default {
  "tracking prevention is off before the first web view, and so is every change to typed text": {
    *play() {
      yield;
      assert.deepEqual(settingsAtFirstView(), {
        preventsTracking: false,
        WebAutomaticDashSubstitutionEnabled: false,
        WebAutomaticQuoteSubstitutionEnabled: false,
        WebAutomaticSpellingCorrectionEnabled: false,
        WebContinuousSpellCheckingEnabled: true,
      });
    },
  },

  "each of WebKit's preferences is as decided, and a menu bar app's page is not throttled": {
    *play() {
      assert.equal(web.view.configuration.mediaTypesRequiringUserActionForPlayback, 0);
      assert.deepEqual(preferences(), {
        allowsPictureInPictureMediaPlayback: true,
        backspaceKeyNavigationEnabled: false,
        developerExtrasEnabled: false,
        elementFullscreenEnabled: true,
        fraudulentWebsiteWarningEnabled: true,
        fullScreenEnabled: true,
        hiddenPageDOMTimerThrottlingEnabled: true,
        inactiveSchedulingPolicy: 2,
        javaScriptCanOpenWindowsAutomatically: true,
        mediaDevicesEnabled: true,
        pageVisibilityBasedProcessSuppressionEnabled: true,
        peerConnectionEnabled: true,
        screenCaptureEnabled: false,
        shouldPrintBackgrounds: false,
        tabFocusesLinks: true,
      });
      const page = openPage();
      for (const visible of [true, false]) {
        yield* page.call("menuBar.configure", { visible });
        assert.equal(preferences().hiddenPageDOMTimerThrottlingEnabled, !visible);
        assert.equal(preferences().pageVisibilityBasedProcessSuppressionEnabled, !visible);
      }
    },
  },

  "a sealed app has no WebRTC, WebTransport or preconnect, which content rules do not bind": {
    manifest: { network: "none" },
    *play() {
      yield;
      const { peerConnectionEnabled, WebTransportEnabled, WebSocketEnabled } = preferences();
      assert.deepEqual([peerConnectionEnabled, WebTransportEnabled, WebSocketEnabled], [false, false, undefined]);
      assert.equal(preferences().LinkPreconnect, false);
    },
  },

  "a sealed app starts on macOS 12, which lists no features": {
    macos: "12",
    manifest: { network: "none" },
    *play() {
      yield;
      web.finishCompiling();
      assert.equal(web.view.loads.length, 1);
    },
  },

  "the page learns its window's frame, and gets more storage when it asks": {
    *play() {
      yield;
      assert.deepEqual(askUi("_webView:getWindowFrameWithCompletionHandler:", []).answer, send(mainWindow(), "frame"));
      const selector =
        "_webView:decideDatabaseQuotaForSecurityOrigin:currentQuota:currentOriginUsage:currentDatabaseUsage:expectedUsage:decisionHandler:";
      const quotaFor = (origin) => askUi(selector, [securityOrigin(origin), 1e9, 9e8, 9e8, 2e8]).answer;
      assert.deepEqual([quotaFor(), quotaFor("https://example.com")], [1.2e9 + 2 ** 30, 1e9]);
    },
  },

  "the PDF viewer's Save writes the document where the user says": {
    files: { "Downloads/.keep": "" },
    *play() {
      const data = send(toObject("%PDF"), "dataUsingEncoding:", 4);
      tellUi(
        "_webView:saveDataToFile:suggestedFilename:mimeType:originatingURL:",
        data,
        "a.pdf",
        "application/pdf",
        nil,
      );
      const panel = yield* nextSheet();
      assert.equal(panel.name, "a.pdf");
      panel.choose("Downloads/b.pdf");
      assert.equal(textOrNothing(home("Downloads/b.pdf")), "%PDF");
    },
  },

  "a server that wants a password gets the user's, and a certificate is left to the system": {
    *play() {
      assert.deepEqual(challenge("NSURLAuthenticationMethodServerTrust").answer, [REJECT_PROTECTION_SPACE]);
      const signedIn = challenge("NSURLAuthenticationMethodHTTPBasic");
      const { title, fields, press } = yield* nextSheet();
      assert.deepEqual([title, isKindOf(fields[1], "NSSecureTextField")], ["Sign in to example.com:443", true]);
      send(fields[0], "setStringValue:", "ana");
      send(fields[1], "setStringValue:", "sésame");
      press("Sign In");
      assert.deepEqual(signedIn.answer, [USE_CREDENTIAL, "ana", "sésame"]);

      const cancelled = challenge("NSURLAuthenticationMethodHTTPDigest");
      (yield* nextSheet()).press("Cancel");
      assert.deepEqual([cancelled.answer, user.shown.length], [[REJECT_PROTECTION_SPACE], 2]);
    },
  },

  "a dialog brings an element back from full screen": {
    *play() {
      const page = openPage();
      send(web.view.object, "removeFromSuperview");
      page.post("dialog.message", { title: "", message: "", buttons: ["OK"] });
      (yield* nextSheet()).press("OK");
      assert(web.view.leftFullScreen);
    },
  },
};
