/** WebKitGTK 4.1, JavaScriptCore and libsoup: the functions that the shell calls. */
import { bindFunctions } from "../ffi/calls.ts";
import { buffer, f64, i32, i64, none, ptr, str, u32, u64 } from "../ffi/types.ts";
import { bool, webkitSymbol } from "./libraries.ts";

export const webkit = bindFunctions(webkitSymbol, {
  // These two take lists that end in null. Linux's ABIs pass such arguments like any others.
  g_object_new: [ptr, u64, str, ptr, str, ptr, str, ptr, str, ptr, ptr],
  webkit_website_data_manager_get_cookie_manager: [ptr, ptr],
  webkit_website_data_manager_new: [ptr, str, str, str, str, str, f64, ptr],

  soup_message_headers_append: [none, ptr, str, str],
  soup_message_headers_get_one: [str, ptr, str],
  soup_message_headers_new: [ptr, i32],
  webkit_cookie_manager_set_persistent_storage: [none, ptr, str, i32],
  webkit_security_manager_register_uri_scheme_as_cors_enabled: [none, ptr, str],
  webkit_security_manager_register_uri_scheme_as_secure: [none, ptr, str],
  webkit_uri_scheme_request_finish_error: [none, ptr, ptr],
  webkit_uri_scheme_request_finish_with_response: [none, ptr, ptr],
  webkit_uri_scheme_request_get_http_headers: [ptr, ptr],
  webkit_uri_scheme_request_get_http_method: [str, ptr],
  webkit_uri_scheme_request_get_uri: [str, ptr],
  webkit_uri_scheme_request_get_web_view: [ptr, ptr],
  webkit_uri_scheme_response_new: [ptr, ptr, i64],
  webkit_uri_scheme_response_set_content_type: [none, ptr, str],
  webkit_uri_scheme_response_set_http_headers: [none, ptr, ptr],
  webkit_uri_scheme_response_set_status: [none, ptr, u32, str],
  webkit_user_content_filter_store_new: [ptr, str],
  webkit_user_content_filter_store_save: [none, ptr, str, ptr, ptr, ptr, ptr],
  webkit_user_content_filter_store_save_finish: [ptr, ptr, ptr, buffer],
  webkit_user_content_filter_unref: [none, ptr],
  webkit_user_content_manager_add_filter: [none, ptr, ptr],
  webkit_user_content_manager_add_script: [none, ptr, ptr],
  webkit_user_content_manager_new: [ptr],
  webkit_user_content_manager_register_script_message_handler_with_reply: [bool, ptr, str, str],
  webkit_user_script_new: [ptr, str, i32, i32, ptr, ptr],
  webkit_user_script_unref: [none, ptr],
  webkit_web_context_get_security_manager: [ptr, ptr],
  webkit_web_context_new_with_website_data_manager: [ptr, ptr],
  webkit_web_context_register_uri_scheme: [none, ptr, str, ptr, ptr, ptr],
  webkit_web_view_execute_editing_command: [none, ptr, str],
  webkit_web_view_get_type: [u64],
  webkit_web_view_go_back: [none, ptr],
  webkit_web_view_go_forward: [none, ptr],
  webkit_web_view_load_uri: [none, ptr, str],
  webkit_web_view_reload: [none, ptr],
  webkit_web_view_set_background_color: [none, ptr, buffer],
  webkit_web_view_set_zoom_level: [none, ptr, f64],
});
