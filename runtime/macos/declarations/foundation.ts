import { NULL, type Pointer } from "../../ffi/types.ts";
import { type Action, objcClass, objcEnum, objcObject, objcProtocol, SEL } from "../objc/declare.ts";
import { BOOL, bytes, double, id, idOrNil, int, type ObjcType, pointer, uint, VOID } from "../objc/types.ts";
import { converted, data, orNil, string, stringDictionary } from "./values.ts";

export const NSActivityOptions = objcEnum("NSActivityOptions", { UserInitiatedAllowingIdleSystemSleep: 0xEFFFFF });
export const NSDefaultRunLoopMode = objcObject("NSDefaultRunLoopMode");
export const NSRunLoopCommonModes = objcObject("NSRunLoopCommonModes");

export const NSObject = objcClass("NSObject", {
  "+new": [id],
  "retain": [id],
  "release": [VOID],
  "autorelease": [id],
  "addObserver:forKeyPath:options:context:": [VOID, id, string, uint, pointer],
  "removeObserver:forKeyPath:": [VOID, id, string],
  "isKindOfClass:": [BOOL, id],
  "performSelectorOnMainThread:withObject:waitUntilDone:": [VOID, SEL, idOrNil, BOOL],
});

export const NSKeyValueObserving = objcProtocol("NSObject", {
  "observeValueForKeyPath:ofObject:change:context:": [VOID, string, idOrNil, idOrNil, pointer],
});

export const NSNumber = objcClass("NSNumber", { "doubleValue": [double] });

export const NSBundle = objcClass("NSBundle", {
  "+bundleWithIdentifier:": [idOrNil, string],
  "+mainBundle": [id],
  "bundleIdentifier": [string],
  "bundlePath": [string],
  "objectForInfoDictionaryKey:": [orNil(string), string],
});

export const NSData = objcClass("NSData", { "writeToFile:atomically:": [BOOL, string, BOOL] });

export const NSError = objcClass("NSError", {
  "+errorWithDomain:code:userInfo:": [id, string, int, idOrNil],
  "code": [int],
  "domain": [string],
  "localizedDescription": [string],
});

export const NSInputStream = objcClass("NSInputStream", {
  "open": [VOID],
  "read:maxLength:": [int, bytes, uint],
  "close": [VOID],
});

export const NSOperation = objcClass("NSOperation", { "cancel": [VOID], "isCancelled": [BOOL] });
export const CANCEL_OPERATION: Action = { selector: "cancel" };

export const NSProcessInfo = objcClass("NSProcessInfo", {
  "+processInfo": [id],
  "beginActivityWithOptions:reason:": [id, uint, string],
  "endActivity:": [VOID, id],
  "systemUptime": [double],
});

export const NSSet = objcClass("NSSet", { "+setWithObject:": [id, id] });

export const NSRunLoop = objcClass("NSRunLoop", {
  "+mainRunLoop": [id],
  "addTimer:forMode:": [VOID, id, id],
});

export const NSTimer = objcClass("NSTimer", {
  "+timerWithTimeInterval:target:selector:userInfo:repeats:": [id, double, id, SEL, idOrNil, BOOL],
  "invalidate": [VOID],
});

export const NSURL = objcClass("NSURL", {
  "+URLWithString:": [idOrNil, string],
  "+fileURLWithPath:": [id, string],
  "absoluteString": [string],
  "isFileURL": [BOOL],
  "path": [string],
});

/** An `NSURL` of a file, as its path. */
export const fileUrl: ObjcType<string> = converted("NSURL", NSURL["+fileURLWithPath:"], NSURL.path);

/** Nil reads as empty. */
export function urlText(url: Pointer): string {
  return url === NULL ? "" : NSURL.absoluteString(url);
}

/** Before macOS 14, `NSURL` gives nil for characters that browsers leave in an address, such as `|` and a second `#`. */
export function urlFrom(address: string): Pointer {
  const [, start, rest] = /^([^:]*:(?:\/\/[^/?#]*)?)?([^]*)/.exec(address)!;
  const escaped = rest.replace(/[^\w\-.~:/?#@!$&'()*+,;=%]|%(?![0-9a-f]{2})|(?<=#.*)#/giu, encodeURIComponent);
  return NSURL["+URLWithString:"]((start ?? "") + escaped);
}

export const NSURLRequest = objcClass("NSURLRequest", {
  "+requestWithURL:": [id, id],
  "URL": [idOrNil],
  "HTTPBody": [orNil(data)],
  "HTTPBodyStream": [idOrNil],
  "HTTPMethod": [string],
  "allHTTPHeaderFields": [stringDictionary],
});

export const NSURLResponse = objcClass("NSURLResponse", { "URL": [idOrNil] });

export const NSHTTPURLResponse = objcClass("NSHTTPURLResponse", {
  "+alloc": [id],
  "initWithURL:statusCode:HTTPVersion:headerFields:": [idOrNil, id, int, string, stringDictionary],
  "valueForHTTPHeaderField:": [string, string],
});

export const NSUserDefaults = objcClass("NSUserDefaults", {
  "+standardUserDefaults": [id],
  "registerDefaults:": [VOID, stringDictionary],
});
