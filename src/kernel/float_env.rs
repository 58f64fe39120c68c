//! The default floating-point environment for the length of a call.
//!
//! The checker's error bounds assume rounding to nearest and gradual underflow, and a host may have set others.
#![allow(unsafe_code)]

/// While it lives, this thread rounds to nearest, keeps subnormals and traps nothing.
/// Dropping it restores the host's settings and exception flags.
pub(crate) struct FloatEnv(arch::State);

impl FloatEnv {
    pub fn enter() -> Self {
        let host = arch::get();
        arch::set(&arch::DEFAULT);
        Self(host)
    }

    /// Runs host code, such as a callback, under the host's settings.
    pub fn as_host<T>(&self, call: impl FnOnce() -> T) -> T {
        arch::set(&self.0);
        let value = call();
        arch::set(&arch::DEFAULT);
        value
    }

    /// Whether arithmetic behaves as the checker assumes: the only guard on processors not known below.
    pub fn is_default() -> bool {
        use std::hint::black_box;
        let (one, tiny) = (black_box(1.0_f64), black_box(f64::EPSILON / 8.0));
        one + tiny == one && one - tiny == one && black_box(black_box(f64::MIN_POSITIVE) / 4.0) * 4.0 != 0.0
    }
}

impl Drop for FloatEnv {
    fn drop(&mut self) {
        arch::set(&self.0);
    }
}

#[cfg(target_arch = "x86_64")]
mod arch {
    use std::arch::asm;

    pub type State = u32;
    pub const DEFAULT: State = 0x1F80;

    pub fn get() -> State {
        let mut state = 0;
        // SAFETY: stores MXCSR into a local of its size.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut state, options(nostack)) };
        state
    }

    pub fn set(state: &State) {
        // SAFETY: the value is the default or came from `get`, so no reserved bit is set.
        unsafe { asm!("ldmxcsr [{}]", in(reg) state, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod arch {
    use std::arch::asm;

    pub type State = [u64; 2];
    pub const DEFAULT: State = [0, 0];

    pub fn get() -> State {
        let (control, status);
        // SAFETY: reads two registers that user code may read.
        unsafe { asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) status, options(nostack)) };
        [control, status]
    }

    pub fn set(state: &State) {
        // SAFETY: the values are the defaults or came from `get`.
        unsafe { asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) state[0], in(reg) state[1], options(nostack)) };
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod arch {
    pub struct State;
    pub const DEFAULT: State = State;

    pub fn get() -> State {
        State
    }

    pub fn set(_: &State) {}
}

#[cfg(all(test, any(target_arch = "x86_64", target_arch = "aarch64")))]
mod tests {
    use super::{FloatEnv, arch};

    /// Rounding upwards, and subnormals flushed to zero.
    #[cfg(target_arch = "x86_64")]
    const OTHERS: [arch::State; 2] = [0x5F80, 0x9FC0];
    #[cfg(target_arch = "aarch64")]
    const OTHERS: [arch::State; 2] = [[1 << 22, 0], [1 << 24, 0]];

    #[test]
    fn the_hosts_settings_are_set_aside_and_given_back() {
        let _this_thread = FloatEnv::enter();
        for other in OTHERS {
            arch::set(&other);
            let entered = FloatEnv::enter();
            let (inside, as_host) = (FloatEnv::is_default(), entered.as_host(FloatEnv::is_default));
            drop(entered);
            assert_eq!((inside, as_host, arch::get()), (true, false, other));
        }
    }
}
