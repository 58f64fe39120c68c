//! The options handle.

use std::ffi::{CString, c_char, c_void};

use super::{PSLQ_EPS_ERROR, PSLQ_EPS_OK, c_string, guarded, pslq_eps_status, string};
use crate::Options;

/// Called on the thread that started the run: after the first step, then about 25 times a second.
/// It is told how many of the digits are used, and log10 of the norm reached; both are estimates.
/// Where each value has a result of its own, the first two count values.
/// Return 0 to go on, anything else to end the run with PSLQ_EPS_STOPPED.
/// It must return: no exception and no longjmp may leave it.
pub type pslq_eps_progress_fn =
    Option<unsafe extern "C" fn(user: *mut c_void, digits_used: f64, digits_total: f64, log10_norm: f64) -> i32>;

/// A set of options. Runs only read it, so any number of threads may share one while none of them changes it.
pub struct pslq_eps_options {
    pub(super) options: Options,
    pub(super) progress: pslq_eps_progress_fn,
    pub(super) user: *mut c_void,
    error: CString,
}

/// The defaults. Free them with pslq_eps_options_free.
#[unsafe(no_mangle)]
pub extern "C" fn pslq_eps_options_new() -> *mut pslq_eps_options {
    let (options, error) = (Options::new(), CString::default());
    Box::into_raw(Box::new(pslq_eps_options { options, progress: None, user: std::ptr::null_mut(), error }))
}

/// Sets one option; the names are listed at the top of this header. Both strings are copied.
/// On an error the options stay as they were, and pslq_eps_options_error names the cause.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pslq_eps_options_set(
    options: *mut pslq_eps_options,
    name: *const c_char,
    value: *const c_char,
) -> pslq_eps_status {
    // SAFETY: the caller passes null or a live handle that no other thread is using.
    let Some(handle) = (unsafe { options.as_mut() }) else { return PSLQ_EPS_ERROR };
    let set = guarded(|_| {
        // SAFETY: the caller passes null or terminated strings.
        let name = unsafe { string(name, || "the option's name".to_owned()) }?;
        // SAFETY: as above.
        let value = unsafe { string(value, || format!("the value of option {}", crate::error::quoted(name))) }?;
        handle.options.set(name, value).map(drop)
    });
    let (status, message) =
        set.map_or_else(|failure| (failure.status, failure.message), |()| (PSLQ_EPS_OK, String::new()));
    handle.error = c_string(message);
    status
}

/// Why the last pslq_eps_options_set failed, or "" if it did not. Valid until the options are set again or freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pslq_eps_options_error(options: *const pslq_eps_options) -> *const c_char {
    // SAFETY: the caller passes null or a live handle.
    unsafe { options.as_ref() }.map_or(c"options is a NULL pointer".as_ptr(), |handle| handle.error.as_ptr())
}

/// Has `progress` called with `user` during every run with these options. NULL turns that off.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pslq_eps_options_set_progress(
    options: *mut pslq_eps_options,
    progress: pslq_eps_progress_fn,
    user: *mut c_void,
) -> pslq_eps_status {
    // SAFETY: the caller passes null or a live handle that no other thread is using.
    let Some(handle) = (unsafe { options.as_mut() }) else { return PSLQ_EPS_ERROR };
    (handle.progress, handle.user) = (progress, user);
    PSLQ_EPS_OK
}

/// Frees options. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pslq_eps_options_free(options: *mut pslq_eps_options) {
    if !options.is_null() {
        // SAFETY: it came from `Box::into_raw`, and the caller gives it up.
        drop(unsafe { Box::from_raw(options) });
    }
}
