import { NULL, type Pointer } from "../../ffi/types.ts";
import type { WebViewEvents } from "../../shell/mod.ts";
import {
  NSURLAuthenticationChallenge,
  NSURLCredential,
  NSURLCredentialPersistence,
  NSURLProtectionSpace,
  NSURLSessionAuthChallengeDisposition,
  PASSWORD_METHODS,
} from "../declarations/authentication.ts";
import { textOf } from "../declarations/values.ts";

/**
 * Every TLS connection comes here too. Rejecting is what WebKit does without a delegate: the system then checks it.
 * https://github.com/WebKit/WebKit/blob/main/Source/WebKit/UIProcess/Cocoa/NavigationState.mm
 */
export function answerChallenge(
  events: WebViewEvents,
  challenge: Pointer,
  answer: (disposition: number, credential: Pointer) => void,
): void {
  const { UseCredential, RejectProtectionSpace } = NSURLSessionAuthChallengeDisposition;
  const space = NSURLAuthenticationChallenge.protectionSpace(challenge);
  const method = NSURLProtectionSpace.authenticationMethod(space);
  if (!PASSWORD_METHODS.some((each) => textOf(each()) === method)) return answer(RejectProtectionSpace, NULL);
  events.signIn(`${NSURLProtectionSpace.host(space)}:${NSURLProtectionSpace.port(space)}`, (given) => {
    if (!given) return answer(RejectProtectionSpace, NULL);
    const create = NSURLCredential["+credentialWithUser:password:persistence:"];
    answer(UseCredential, create(given.user, given.password, NSURLCredentialPersistence.ForSession));
  });
}
